// The test pattern that the user compares with the panel.

import { segmentNames } from '../segments.js';

/** @import { Led } from './matrix.js' */
/** @import { Survey, Wiring } from './survey.js' */

// 2, 4, 5 and 7; then K, Y, Z and T. No two segments are lit in just the same characters.
const NUMERALS = ['a b d e g g1 g2', 'b c f g g1 g2', 'a c d f g g1 g2', 'a b c'];
const LETTERS = ['e f g1 k n', 'h k m', 'a d k l', 'a j m'];

/**
 * The LEDs of each step: characters tell the segments apart, and then each bit of a digit's
 * position tells the digits apart. So any two LEDs that are swapped spoil some step.
 * @param {Survey} survey
 * @param {Wiring} wiring
 * @returns {Led[][]}
 */
export function testPattern({ digits, segments }, wiring) {
	const names = segmentNames(segments);
	const characters = segments === 7 ? NUMERALS : [...NUMERALS, ...LETTERS];
	const bits = [...Array(Math.ceil(Math.log2(digits))).keys()];
	/** @type {(lit: (part: { digit: number, segment: number }) => boolean) => Led[]} */
	const step = (lit) =>
		[...wiring].filter(([, part]) => part.kind === 'segment' && lit(part)).map(([led]) => led);

	return [
		...characters.map((strokes) =>
			step(({ segment }) => strokes.split(' ').includes(names[segment])),
		),
		...bits.map((bit) => step(({ digit }) => (digit >> bit) % 2 === 0)),
	];
}
