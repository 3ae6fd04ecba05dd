// On a regular board each digit has one common pin and each segment one line, which all digits
// share. An LED whose common and line are both known therefore needs no question.

import { gridOf, ledAt, segOf } from './matrix.js';
import { ledsFor, unknownLeds } from './survey.js';

/** @import { Part } from '../types.js' */
/** @import { Led } from './matrix.js' */
/** @import { Survey, Wiring } from './survey.js' */

/**
 * @typedef {object} Axis
 * @property {(led: Led) => number} pinOf
 * @property {Map<number, number>} pins by digit for the commons, by segment for the lines
 */

/**
 * @typedef {object} Fit
 * @property {Axis} commons
 * @property {Axis} lines
 * @property {(common: number, line: number) => Led} ledAt
 * @property {number} conflicts answers that it cannot explain
 */

/** @typedef {{ led: Led, digit: number, segment: number }} Sighting */

/** @type {(axis: Axis, led: Led) => boolean} */
export const pinIsKnown = (axis, led) => [...axis.pins.values()].includes(axis.pinOf(led));

/**
 * The pins of these LEDs that have no use yet.
 * @type {(axis: Axis, leds: Led[]) => Set<number>}
 */
export const freePins = (axis, leds) =>
	new Set(leds.filter((led) => !pinIsKnown(axis, led)).map(axis.pinOf));

/** @type {(wiring: Wiring) => Sighting[]} */
const sightings = (wiring) =>
	[...wiring].flatMap(([led, part]) => (part.kind === 'segment' ? [{ led, ...part }] : []));

/**
 * Digits that have passed are left out: those that failed may follow a rule of their own.
 * @param {Survey} survey
 */
export const openSightings = (survey) =>
	sightings(survey.wiring).filter(({ digit }) => !survey.settled.has(digit));

/**
 * Returns whether the LED agrees with the axis.
 * @type {(axis: Axis, index: number, led: Led) => boolean}
 */
function learn(axis, index, led) {
	if (!axis.pins.has(index) && !pinIsKnown(axis, led)) axis.pins.set(index, axis.pinOf(led));
	return axis.pins.get(index) === axis.pinOf(led);
}

/** @type {(seen: Sighting[], anode: boolean) => Fit} */
function fitAs(seen, anode) {
	const commons = { pinOf: anode ? segOf : gridOf, pins: new Map() };
	const lines = { pinOf: anode ? gridOf : segOf, pins: new Map() };
	const conflicts = seen.filter(({ led, digit, segment }) =>
		[learn(commons, digit, led), learn(lines, segment, led)].includes(false),
	).length;

	return {
		commons,
		lines,
		conflicts,
		ledAt: (common, line) => (anode ? ledAt(line, common) : ledAt(common, line)),
	};
}

/**
 * Common cathode or common anode, whichever explains more. Null if neither stands out.
 * @param {Sighting[]} seen
 */
export function bestFit(seen) {
	const [best, other] = [fitAs(seen, false), fitAs(seen, true)].sort(
		(a, b) => a.conflicts - b.conflicts,
	);

	return best.conflicts < other.conflicts && best.conflicts <= seen.length / 3 ? best : null;
}

/** @type {(survey: Survey, lines: Axis, unknown: Led[]) => void} */
function learnLastLine(survey, lines, unknown) {
	const missing = [...Array(survey.segments).keys()].filter((index) => !lines.pins.has(index));
	const free = [...freePins(lines, unknown)];

	if (missing.length === 1 && free.length === 1) lines.pins.set(missing[0], free[0]);
}

/** @type {(survey: Survey, guesses: [Led, Part][]) => Wiring} */
function unanswered(survey, guesses) {
	const unknown = unknownLeds(survey, survey.wiring);

	return new Map(
		guesses.filter(
			([led, part]) => unknown.includes(led) && !ledsFor(survey.wiring, part).length,
		),
	);
}

/**
 * The known wiring, with the segments that follow from it.
 * @param {Survey} survey
 * @returns {Wiring}
 */
export function predictSegments(survey) {
	const fit = survey.predicting && bestFit(openSightings(survey));
	/** @type {[Led, Part][]} */
	const guesses = [];

	if (!fit) return survey.wiring;
	learnLastLine(survey, fit.lines, unknownLeds(survey, survey.wiring));
	for (const [digit, common] of fit.commons.pins)
		for (const [segment, line] of fit.lines.pins)
			guesses.push([fit.ledAt(common, line), { kind: 'segment', digit, segment }]);
	return new Map([...survey.wiring, ...unanswered(survey, guesses)]);
}

/** @param {Survey} survey */
export const boardFit = (survey) => bestFit(sightings(survey.wiring));

/**
 * The other digits' dots, once one dot has been seen on its digit's common pin.
 * @param {Survey} survey
 * @returns {Wiring}
 */
export function predictDots(survey) {
	const fit = boardFit(survey);
	const seen = [...survey.wiring].find(
		([led, part]) =>
			fit &&
			part.kind === 'dot' &&
			fit.commons.pins.get(part.digit) === fit.commons.pinOf(led),
	);

	if (!fit || !seen) return new Map();
	return unanswered(
		survey,
		[...fit.commons.pins].map(([digit, common]) => [
			fit.ledAt(common, fit.lines.pinOf(seen[0])),
			{ kind: 'dot', digit },
		]),
	);
}
