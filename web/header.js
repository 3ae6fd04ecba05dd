// The node's name, and the state of the connections to the daemon and to its broker.

import { element, setText } from './dom.js';

/** @import { Broker, Status } from './types.js' */

/** @type {(id: string, health: 'good' | 'bad' | 'off', text: string) => void} */
function setLamp(id, health, text) {
	element(id).dataset.health = health;
	setText(element(id), text);
}

/** @param {Broker} broker */
function showBroker({ enabled, connected, host, port, reason, warning }) {
	const problem = reason ?? warning;

	if (!enabled) setLamp('broker', 'off', 'MQTT off');
	else if (connected) setLamp('broker', warning ? 'bad' : 'good', `MQTT ${host}:${port}`);
	else setLamp('broker', 'bad', 'MQTT disconnected');
	setText(element('banner'), problem ? `MQTT ${host}:${port}: ${problem}` : '');
}

/** @param {Status} status */
export function showConnected(status) {
	document.title = `${status.name} · paneld`;
	document.body.classList.remove('lost');
	setText(element('node'), status.name);
	setLamp('connection', 'good', 'Live');
	showBroker(status.mqtt);
}

/** @param {string} reason */
export function showLost(reason) {
	document.body.classList.add('lost');
	setLamp('connection', 'bad', 'Reconnecting');
	setLamp('broker', 'off', '');
	setText(element('banner'), `Not connected: ${reason}.`);
}
