// Writes a finished survey as a file for conf.d: a [board], and the panel that takes it.

import { gridOf, ledAt, ledName, segOf } from './matrix.js';
import { ledsFor } from './survey.js';

/** @import { Led } from './matrix.js' */
/** @import { Survey } from './survey.js' */

const RANGE_STEPS = [ledAt(0, 1), -ledAt(0, 1), ledAt(1, 0), -ledAt(1, 0)];
const SHORTEST_RANGE = 3;

/** @type {(first: number, last: number) => string} */
const range = (first, last) => (first === last ? `${first}` : `${first}-${last}`);

/**
 * @param {(Led | undefined)[]} leds undefined where a segment is not wired
 * @returns {string[]}
 */
function words(leds) {
	const [first, second] = leds;

	if (!leds.length) return [];
	if (!first) return ['-', ...words(leds.slice(1))];

	const step = (second ?? first) - first;
	let length = 1;

	while (RANGE_STEPS.includes(step) && leds[length] === first + length * step) length++;
	if (length < SHORTEST_RANGE) return [ledName(first), ...words(leds.slice(1))];

	const last = first + (length - 1) * step;

	return [
		`G${range(gridOf(first), gridOf(last))}.S${range(segOf(first), segOf(last))}`,
		...words(leds.slice(length)),
	];
}

/** @type {(key: string, leds: (Led | undefined)[]) => string[]} */
const line = (key, leds) => (leds.length ? [`${key} = ${words(leds).join(' ')}`] : []);

/** @type {(survey: Survey, digit: number) => (Led | undefined)[]} */
const digitLeds = ({ wiring, segments }, digit) => [
	...Array.from({ length: segments }, (_, segment) =>
		ledsFor(wiring, { kind: 'segment', digit, segment }).at(0),
	),
	...ledsFor(wiring, { kind: 'dot', digit }),
];

/** @param {Survey} survey */
export const iconNames = (survey) => [
	...new Set(
		[...survey.wiring.values()].flatMap((part) => (part.kind === 'icon' ? part.name : [])),
	),
];

/**
 * @param {Survey} survey
 * @param {string} name of the board
 * @param {string} panel
 */
export function dropInFile(survey, name, panel) {
	const { wiring } = survey;
	// A digit in which nothing ever lit was miscounted.
	const digits = [...Array(survey.digits).keys()].filter((digit) =>
		[...wiring.values()].some((part) => 'digit' in part && part.digit === digit),
	);

	return [
		`[board ${name}]`,
		`chip = ${survey.chip.name}`,
		...digits.flatMap((digit, i) => line(`digit.${i + 1}`, digitLeds(survey, digit))),
		...digits.flatMap((digit, i) =>
			line(`colon.${i + 1}`, ledsFor(wiring, { kind: 'colon', digit })),
		),
		...iconNames(survey).flatMap((icon) =>
			line(`icon.${icon}`, ledsFor(wiring, { kind: 'icon', name: icon })),
		),
		...[...survey.keys].map(([place, key]) => `key.${key} = ${place}`),
		'',
		`[panel ${panel}]`,
		`board = ${name}`,
		`digits = ${digits.length}`,
		'',
	].join('\n');
}
