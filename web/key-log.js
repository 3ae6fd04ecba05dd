// The latest key events, newest first.

import { element, html } from './dom.js';

/** @import { KeyEvent } from './types.js' */

const ROWS_MAX = 100;

const rows = element('key-events');
const clock = new Intl.DateTimeFormat(undefined, {
	hour: '2-digit',
	minute: '2-digit',
	second: '2-digit',
	fractionalSecondDigits: 3,
	hourCycle: 'h23',
});

let lastKind = '';
let repeats = 0;

/** @param {KeyEvent} event */
export function logKey(event) {
	const key = `${event.panel}/${event.key}`;
	const kind = `${key} ${event.event_type}`;

	// A held key would otherwise push everything else out.
	repeats = kind === lastKind && event.event_type === 'repeat' ? repeats + 1 : 1;
	lastKind = kind;
	if (repeats > 1) rows.firstElementChild?.remove();

	const count = event.press_count ?? event.multi_press_count ?? repeats;

	rows.prepend(
		html(
			'li',
			{},
			html('time', { datetime: event.time }, clock.format(new Date(event.time))),
			html('b', {}, key),
			html('span', {}, count > 1 ? `${event.event_type} ×${count}` : event.event_type),
		),
	);
	rows.children[ROWS_MAX]?.remove();
}
