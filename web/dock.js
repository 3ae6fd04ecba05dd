// Runs the user's commands, and shows each as shell lines along with any refusal.

import { explain, send } from './api.js';
import { offerCopy } from './clipboard.js';
import { element, setText } from './dom.js';
import { curlLine, mosquittoLine } from './shell.js';

/** @import { Command, Status } from './types.js' */

/** @type {Status | undefined} */
let status;
/** @type {Command | undefined} */
let latest;
/** @type {string | undefined} */
let panel;

function render() {
	const command = latest ?? (panel && { panel, resource: 'text', body: 'HELLO' });

	element('dock').hidden = !command;
	if (!status || !command) return;
	setText(element('curl'), curlLine(command));
	setText(element('mosquitto'), mosquittoLine(command, status));
}

/** @param {Status} newStatus */
export function updateDock(newStatus) {
	status = newStatus;
	render();
}

/** @param {string | undefined} id the chosen panel, which the lines name until the next command */
export function pointDockAt(id) {
	if (id !== panel) {
		latest = undefined;
		setText(element('refusal'), '');
	}
	panel = id;
	render();
}

/**
 * Resolves to whether the daemon took the command.
 * @param {Command} command
 * @param {Command} shown what a script would send instead
 */
export async function run(command, shown = command) {
	latest = shown;
	render();
	try {
		await send(command);
		setText(element('refusal'), '');
		return true;
	} catch (error) {
		setText(element('refusal'), explain(error));
		return false;
	}
}

offerCopy('curl');
offerCopy('mosquitto');
