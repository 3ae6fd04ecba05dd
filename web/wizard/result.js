// The wizard's last step: the command that installs the board.

import { offerCopy } from '../clipboard.js';
import { element, input, setText } from '../dom.js';
import { dropInFile } from './ini.js';

/** @import { Survey } from './survey.js' */

const NAME_MAX = 32;

const nameField = input('board-name');

/**
 * @param {Survey} survey
 * @param {string} panel
 */
export function showResult(survey, panel) {
	const fallback = `my-${panel}`.slice(0, NAME_MAX);

	function render() {
		const name = nameField.validity.valid ? nameField.value : fallback;
		const file = dropInFile(survey, name, panel);

		setText(element('board'), `sudo panelctl setup --wizard-file - <<'END'\n${file}END\n`);
	}

	nameField.value = fallback;
	nameField.oninput = render;
	render();
}

offerCopy('board');
