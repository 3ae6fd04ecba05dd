import { offerCopy } from './clipboard.js';
import { updateDock } from './dock.js';
import { onClick } from './dom.js';
import { chosenCard, setFrame, setPanels, setState } from './gallery.js';
import { showConnected, showLost } from './header.js';
import { logKey } from './key-log.js';
import { followEvents } from './stream.js';
import { openWizard, tellWizard } from './wizard/wizard.js';

// The names of pages, icons, keys and boards follow one rule.
for (const field of document.querySelectorAll('[data-name]'))
	Object.assign(field, {
		required: true,
		pattern: String.raw`(?!all$)[a-z0-9_\-]{1,32}`,
		title: 'Up to 32 of a-z, 0-9, _ and -',
		autocapitalize: 'off',
	});

offerCopy('first-panel');
onClick('open-wizard', () => openWizard(chosenCard()));

followEvents({
	status(status) {
		showConnected(status);
		updateDock(status);
		setPanels(status.panels);
	},
	state(state) {
		setState(state);
		tellWizard(state);
	},
	frame: setFrame,
	key: logKey,
	lost: showLost,
});
