// The wizard's drawing of the digits: it shows what should be lit, or takes a click on what is.

import { drawDigit } from '../digit.js';
import { element, html, svg } from '../dom.js';
import { segmentNames } from '../segments.js';

/** @import { DigitPart, Part } from '../types.js' */
/** @typedef {{ led: SVGElement, part: DigitPart, name: string }} Target */

/** @type {Record<string, [digits: number, parts: number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(digit: number, segments: number) => { root: SVGElement, targets: Target[] }} */
function drawTargets(digit, segments) {
	const drawing = drawDigit({ segments, dot: true, colon: true });
	const names = segmentNames(segments);
	/** @type {Target[]} */
	const targets = drawing.segments.map((led, segment) =>
		segment < segments
			? { led, part: { kind: 'segment', digit, segment }, name: `segment ${names[segment]}` }
			: { led, part: { kind: 'dot', digit }, name: 'dot' },
	);

	if (drawing.colon)
		targets.push({ led: drawing.colon, part: { kind: 'colon', digit }, name: 'colon' });
	return { root: drawing.root, targets };
}

export class Picker {
	#root = element('picker');
	#shape = '';
	/** @type {Target[][]} by digit */
	#targets = [];
	#focus = { digit: 0, part: 0 };
	#pick;

	/** @param {(part: Part) => void} pick */
	constructor(pick) {
		this.#pick = pick;
		this.#root.addEventListener('keydown', (event) => this.#onKey(event));
	}

	/**
	 * @param {number} digits
	 * @param {number} segments
	 */
	setShape(digits, segments) {
		const shape = `${digits}x${segments}`;

		if (shape === this.#shape) return;

		const drawings = Array.from({ length: digits }, (_, digit) => drawTargets(digit, segments));

		this.#shape = shape;
		this.#targets = drawings.map(({ targets }) => targets);
		this.#root.dataset.segments = `${segments}`;
		this.#root.replaceChildren(
			...drawings.map(({ root }, i) => html('div', {}, root, html('small', {}, `${i + 1}`))),
		);
		for (const targets of this.#targets) targets.forEach((target, i) => this.#arm(target, i));
		this.#rove(0, 0);
	}

	/**
	 * Gives a class to the LEDs of these parts, and takes it from all others.
	 * @param {string} className
	 * @param {(Part | undefined)[]} parts
	 */
	mark(className, parts) {
		const marked = new Set(parts.map((part) => JSON.stringify(part)));

		for (const { led, part } of this.#targets.flat())
			led.classList.toggle(className, marked.has(JSON.stringify(part)));
	}

	/** @param {boolean} pickable */
	setPickable(pickable) {
		this.#root.inert = !pickable;
	}

	/**
	 * @param {Target} target
	 * @param {number} index
	 */
	#arm({ led, part, name }, index) {
		led.setAttribute('role', 'button');
		led.setAttribute('aria-label', `Digit ${part.digit + 1}, ${name}`);
		led.append(svg('title', {}, name));
		led.addEventListener('click', () => {
			this.#rove(part.digit, index);
			this.#pick(part);
		});
	}

	/**
	 * The drawing is one stop in the tab order. Returns the LED that now is that stop.
	 * @param {number} digit
	 * @param {number} part
	 */
	#rove(digit, part) {
		const stop = this.#targets[digit][part].led;

		this.#focus = { digit, part };
		for (const { led } of this.#targets.flat()) led.tabIndex = led === stop ? 0 : -1;
		return stop;
	}

	/** @param {KeyboardEvent} event */
	#onKey(event) {
		const { digit, part } = this.#focus;
		const arrow = ARROWS[event.key];
		const [digits, parts] = [this.#targets.length, this.#targets[0].length];

		if (arrow)
			this.#rove(
				(digit + arrow[0] + digits) % digits,
				(part + arrow[1] + parts) % parts,
			).focus();
		else if (event.key !== 'Enter' && event.key !== ' ') return;
		else if (!event.repeat) this.#pick(this.#targets[digit][part].part);
		event.preventDefault();
	}
}
