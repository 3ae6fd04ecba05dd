// Keeps a question's LEDs lit on the real panel, one step after another.

import { explain, send } from '../api.js';
import { ledName } from './matrix.js';

/** @import { Led } from './matrix.js' */

const STEP_MS = 1000;
// Renewing often also brings the LEDs back after the daemon restarts.
const RENEW_MS = 3000;
const TIMEOUT_S = 15;

export class Probe {
	/** @type {Led[][]} */
	steps = [];
	step = 0;
	/** Whether the daemon has taken this step. */
	lit = false;
	/** @type {Set<number>} */
	seen = new Set();
	error = '';

	#panel;
	#changed;
	#playing = false;
	#timer = 0;
	#turn = 0;

	/**
	 * @param {string} panel
	 * @param {() => void} changed
	 */
	constructor(panel, changed) {
		this.#panel = panel;
		this.#changed = changed;
	}

	/**
	 * No steps give the panel back to its pages.
	 * @param {Led[][]} steps
	 */
	play(steps) {
		this.steps = steps;
		this.seen.clear();
		this.#playing = steps.length > 1;
		this.#go(0);
	}

	/** @param {number} step */
	hold(step) {
		this.#playing = false;
		this.#go(step);
	}

	/** @param {number} step */
	#go(step) {
		this.step = step;
		this.lit = false;
		this.#changed();
		this.#send();
	}

	async #send() {
		const turn = ++this.#turn;
		const leds = this.steps.at(this.step)?.map(ledName);
		const body = leds && JSON.stringify({ leds, timeout_s: TIMEOUT_S });

		clearTimeout(this.#timer);

		const error = await send({ panel: this.#panel, resource: 'probe', body }).then(
			() => '',
			explain,
		);

		if (turn !== this.#turn) return;
		this.error = error;
		this.lit = !error;
		if (!error) this.seen.add(this.step);
		this.#changed();
		if (leds) this.#wait();
	}

	#wait() {
		this.#timer = setTimeout(
			() => {
				// Left in a hidden tab, the probe times out and the panel goes back to work.
				if (document.hidden) this.#wait();
				else if (this.#playing && this.lit) this.#go((this.step + 1) % this.steps.length);
				else this.#send();
			},
			this.#playing || this.error ? STEP_MS : RENEW_MS,
		);
	}
}
