// Chooses the LEDs that are most worth lighting next.

import { gridOf, possibleLeds, segOf } from './matrix.js';
import { bestFit, boardFit, freePins, openSightings, pinIsKnown } from './predict.js';
import { missingSegments, unknownLeds } from './survey.js';

/** @import { Led } from './matrix.js' */
/** @import { Axis, Fit } from './predict.js' */
/** @import { Survey, Wiring } from './survey.js' */
/** @typedef {(led: Led) => number} Cost */

// A new pin costs nothing, so one LED tends to teach a common and a line at once.
const KNOWN_PIN = 0.4;
// From this cost on, asking about many LEDs at once is the better bet.
const HOPELESS = 3;
// But not while this share of the unknown LEDs must be segments.
const DENSE = 0.2;

/** @type {(leds: Led[], cost: Cost, limit: number) => Led | undefined} */
function cheapest(leds, cost, limit) {
	const costs = leds.map(cost);
	const least = Math.min(...costs);

	return least < limit ? leds[costs.indexOf(least)] : undefined;
}

/** @type {(leds: Led[], pinOf: Cost, led: Led) => Led[]} */
const onSamePin = (leds, pinOf, led) => leds.filter((other) => pinOf(other) === pinOf(led));

/**
 * How many of the LEDs share a pin with this one.
 * @type {(leds: Led[], led: Led) => number}
 */
const sharing = (leds, led) =>
	onSamePin(leds, gridOf, led).length + onSamePin(leds, segOf, led).length;

/**
 * LEDs that were tried alone and were no segment.
 * @param {Survey} survey
 */
const nonSegments = (survey) => [
	...survey.misses,
	...[...survey.wiring].filter(([, part]) => part.kind !== 'segment').map(([led]) => led),
];

/**
 * Walks the diagonal to a first segment, then tries its neighbours: one that shares a pin with it
 * tells common cathode from common anode.
 * @type {(survey: Survey) => Cost}
 */
function orientingCost(survey) {
	const misses = nonSegments(survey);
	const seen = openSightings(survey).map(({ led }) => led);

	if (!seen.length) return (led) => 1 + sharing(misses, led);
	return (led) => (seen.length <= 2 && sharing(seen, led) ? sharing(misses, led) : HOPELESS);
}

/**
 * A miss condemns a pin if the other pin is known to be in use. If not, it counts by the share of
 * this axis's pins that are spare.
 * @type {(axis: Axis, other: Axis, wanted: number, misses: Led[], unknown: Led[]) => Cost}
 */
function pinCost(axis, other, wanted, misses, unknown) {
	const missing = wanted - axis.pins.size;
	const spare = Math.max(1 - missing / freePins(axis, unknown).size, 0);

	return (led) => {
		if (pinIsKnown(axis, led)) return KNOWN_PIN;
		if (missing <= 0) return HOPELESS;
		return onSamePin(misses, axis.pinOf, led)
			.map((miss) => (pinIsKnown(other, miss) ? HOPELESS : spare))
			.reduce((sum, cost) => sum + cost, 0);
	};
}

/** @type {(survey: Survey, fit: Fit, unknown: Led[]) => Cost} */
function fittingCost(survey, { commons, lines }, unknown) {
	const misses = nonSegments(survey);
	// A dot or a colon is often on its digit's common pin, so it says nothing against that pin.
	const offDigits = misses.filter((led) => !('digit' in (survey.wiring.get(led) ?? {})));
	const common = pinCost(commons, lines, survey.digits - survey.settled.size, offDigits, unknown);
	const line = pinCost(lines, commons, survey.segments, misses, unknown);

	return (led) => common(led) + line(led);
}

/**
 * @param {Survey} survey
 * @param {Wiring} predicted
 */
export function likelySegment(survey, predicted) {
	const unknown = unknownLeds(survey, predicted);
	const suspects = unknown.filter((led) => survey.suspects.includes(led));
	const seen = openSightings(survey);
	const fit = bestFit(seen);
	const dense = missingSegments(survey, predicted) > unknown.length * DENSE;
	const cost = fit ? fittingCost(survey, fit, unknown) : orientingCost(survey);

	if (suspects.length) return cheapest(suspects, cost, Infinity);
	return cheapest(unknown, cost, seen.length && dense ? Infinity : HOPELESS);
}

/**
 * The first spare line of the middle digit tends to be its dot or the colon.
 * @param {Survey} survey
 */
export function likelyDot(survey) {
	const fit = boardFit(survey);
	const middle = fit?.commons.pins.get(Math.floor((survey.digits - 1) / 2));
	const dotKnown = [...survey.wiring.values()].some((part) => part.kind === 'dot');

	if (!fit || !middle || dotKnown) return undefined;

	const spare = fit.ledAt(
		middle,
		Math.min(...freePins(fit.lines, possibleLeds(survey.chip, []))),
	);

	return unknownLeds(survey, survey.wiring).find((led) => led === spare);
}

/**
 * The LEDs found so far, other than those of digits that have passed.
 * @param {Survey} survey
 */
const looseFinds = ({ wiring, settled }) =>
	[...wiring]
		.filter(
			([, part]) => part.kind === 'icon' || part.kind === 'colon' || !settled.has(part.digit),
		)
		.map(([led]) => led);

/**
 * Icons come in rows, so a pin is followed while it has more finds than misses. A find counts for
 * the fuller of its two pins.
 * @type {(survey: Survey, unknown: Led[]) => Led | undefined}
 */
function nextInRow(survey, unknown) {
	const finds = looseFinds(survey);
	/** @type {(along: Cost, across: Cost) => Cost} */
	const rowCost = (along, across) => {
		const inRows = finds.filter(
			(led) => onSamePin(finds, along, led).length >= onSamePin(finds, across, led).length,
		);

		return (led) =>
			onSamePin([...survey.misses], along, led).length - onSamePin(inRows, along, led).length;
	};
	const [byGrid, bySeg] = [rowCost(gridOf, segOf), rowCost(segOf, gridOf)];

	return cheapest(unknown, (led) => Math.min(byGrid(led), bySeg(led)), 0);
}

/**
 * Half of a group, or less if only those LEDs share a pin with a find.
 * @type {(survey: Survey, group: Led[]) => Led[]}
 */
function likelyHalf(survey, group) {
	const finds = looseFinds(survey);
	const near = group.filter((led) => sharing(finds, led));

	return (near.length ? near : group).slice(0, Math.ceil(group.length / 2));
}

/**
 * For what no rule predicts: lights all that is unknown, and halves a group in which something
 * lit. Empty when every LED is accounted for.
 * @param {Survey} survey
 * @param {Wiring} predicted
 * @returns {Led[]}
 */
export function nextGroup(survey, predicted) {
	const unknown = unknownLeds(survey, predicted);
	const next = nextInRow(survey, unknown);
	const narrowed = survey.litGroups
		.filter((group) => !group.some((led) => predicted.has(led)))
		.map((group) => group.filter((led) => unknown.includes(led)))
		.find((group) => group.length);

	if (next) return [next];
	return narrowed ? likelyHalf(survey, narrowed) : unknown;
}
