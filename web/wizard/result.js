// The wizard's last step: the [board] section, and how to use it.

import { offerCopy } from '../clipboard.js';
import { element, input, setText } from '../dom.js';
import { boardSection } from './ini.js';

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

		setText(element('board'), boardSection(survey, name));
		setText(element('board-line'), `board = ${name}`);
	}

	nameField.value = fallback;
	nameField.oninput = render;
	setText(element('board-panel'), `[panel ${panel}]`);
	render();
}

offerCopy('board');
