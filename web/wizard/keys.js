// The wizard's step for keys: notices a press, and takes a name for it.

import { element, html, input, onSubmit, setList, setText } from '../dom.js';

/** @import { State } from '../types.js' */
/** @import { Answer } from './survey.js' */

const nameField = input('key-name');

/** @type {Map<string, string>} */
let named = new Map();
/** @type {string | undefined} */
let pending;
/** @type {string[]} */
let pressedBefore = [];

/** @param {string | undefined} key */
function setPending(key) {
	pending = key;
	element('key-form').hidden = !key;
	element('key-waiting').hidden = Boolean(key);
	setText(element('key-place'), key ?? '');
	if (key) nameField.focus();
}

/** @param {Map<string, string>} keys */
export function askForKey(keys) {
	named = keys;
	nameField.value = '';
	nameField.setCustomValidity('');
	setPending(undefined);
	setList(element('named-keys'), [...keys], ([place, name]) =>
		html('li', { class: 'key' }, name, html('small', {}, place)),
	);
}

/**
 * A short press can come and go between two states, and then shows only in "pressed".
 * @param {State['probe']} probe
 */
export function noticeKeys(probe) {
	const { held = [], pressed = [] } = probe ?? {};
	const fresh = pressed.filter((key) => !pressedBefore.includes(key));
	const key = [...fresh, ...held].find((place) => !named.has(place));

	pressedBefore = pressed;
	if (key && key !== pending) setPending(key);
}

/** @param {(answer: Answer) => void} answer */
export function startKeys(answer) {
	nameField.addEventListener('input', () =>
		nameField.setCustomValidity(
			[...named.values()].includes(nameField.value) ? 'Another key has this name.' : '',
		),
	);
	onSubmit(
		'key-form',
		() => pending && answer({ kind: 'key', key: pending, name: nameField.value }),
	);
}
