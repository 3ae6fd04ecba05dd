// What the user has told the wizard, and how each answer adds to it.

import { possibleLeds } from './matrix.js';

/** @import { Chip, Part } from '../types.js' */
/** @import { Led } from './matrix.js' */
/** @typedef {Map<Led, Part>} Wiring */

/**
 * @typedef {object} Survey
 * @property {Chip} chip
 * @property {number} digits 0 until the user has counted them
 * @property {number} segments 7 or 14
 * @property {Wiring} wiring seen or confirmed, never merely predicted
 * @property {Set<Led>} dark LEDs that light nothing
 * @property {Set<Led>} misses those of them that were tried alone
 * @property {Led[][]} litGroups each has at least one LED that lights something
 * @property {Set<number>} settled digits that passed the test pattern
 * @property {Led[]} suspects the LEDs of the digits that failed it
 * @property {boolean} predicting
 * @property {boolean} dotsChecked
 * @property {Map<string, string>} keys names by place in the matrix
 * @property {boolean} keysDone
 */

/**
 * @typedef {{ kind: 'shape', digits: number, segments: number }
 *   | { kind: 'part', led: Led, part: Part | null }
 *   | { kind: 'group', leds: Led[], lit: boolean }
 *   | { kind: 'digits', wiring: Wiring, wrong: number[] }
 *   | { kind: 'dots', wiring: Wiring, right: boolean }
 *   | { kind: 'key', key: string, name: string }
 *   | { kind: 'keys-done' }} Answer
 */

/**
 * @param {Chip} chip
 * @returns {Survey}
 */
export function newSurvey(chip) {
	return {
		chip,
		digits: 0,
		segments: 7,
		wiring: new Map(),
		dark: new Set(),
		misses: new Set(),
		litGroups: [],
		settled: new Set(),
		suspects: [],
		predicting: true,
		dotsChecked: false,
		keys: new Map(),
		keysDone: chip.keys.length === 0,
	};
}

/**
 * @param {Wiring} wiring
 * @param {Part} part
 */
export function ledsFor(wiring, part) {
	const same = (/** @type {Part} */ other) =>
		Object.entries(part).every(([key, value]) => Reflect.get(other, key) === value);

	return [...wiring].filter(([, other]) => same(other)).map(([led]) => led);
}

/**
 * The LEDs that may exist, but that neither an answer nor this wiring accounts for.
 * @param {Survey} survey
 * @param {Wiring} wiring
 */
export function unknownLeds(survey, wiring) {
	return possibleLeds(survey.chip, [...wiring.keys()]).filter(
		(led) => !wiring.has(led) && !survey.dark.has(led),
	);
}

/** @type {(survey: Survey, wiring: Wiring) => number} */
export const missingSegments = ({ digits, segments }, wiring) =>
	digits * segments - [...wiring.values()].filter((part) => part.kind === 'segment').length;

/** @type {(survey: Survey, led: Led, part: Part | null) => void} */
function notePart(survey, led, part) {
	if (!part) {
		survey.dark.add(led);
		survey.misses.add(led);
		return;
	}
	// A segment has one LED. If it had another, that answer was a slip and is asked again.
	if (part.kind === 'segment' || part.kind === 'dot')
		for (const rival of ledsFor(survey.wiring, part)) survey.wiring.delete(rival);
	survey.wiring.set(led, part);
}

/** @type {(survey: Survey, wiring: Wiring, wrong: number[]) => void} */
function noteVerdict(survey, wiring, wrong) {
	const settledBefore = survey.settled.size;
	const failed = (/** @type {Part} */ part) =>
		part.kind === 'segment' && wrong.includes(part.digit);

	survey.wiring = new Map([...wiring].filter(([, part]) => !failed(part)));
	survey.suspects = [...wiring.keys()].filter((led) => !survey.wiring.has(led));
	survey.settled = new Set([...Array(survey.digits).keys()].filter((d) => !wrong.includes(d)));
	if (!wrong.length) return;

	// Predicting again is only worth it while it wins digits.
	survey.predicting &&= survey.settled.size > settledBefore;
	// The fault may be a segment that was overlooked.
	survey.dark.clear();
	survey.misses.clear();
}

/**
 * Leaves the old survey as it was, for undo.
 * @param {Survey} old
 * @param {Answer} answer
 */
export function answered(old, answer) {
	const survey = structuredClone(old);

	switch (answer.kind) {
		case 'shape':
			survey.digits = answer.digits;
			survey.segments = answer.segments;
			break;
		case 'part':
			notePart(survey, answer.led, answer.part);
			break;
		case 'group':
			if (answer.lit) survey.litGroups.unshift(answer.leds);
			else for (const led of answer.leds) survey.dark.add(led);
			break;
		case 'digits':
			noteVerdict(survey, answer.wiring, answer.wrong);
			break;
		case 'dots':
			survey.dotsChecked = true;
			if (answer.right) survey.wiring = new Map([...survey.wiring, ...answer.wiring]);
			break;
		case 'key':
			survey.keys.set(answer.key, answer.name);
			break;
		case 'keys-done':
			survey.keysDone = true;
			break;
	}
	return survey;
}
