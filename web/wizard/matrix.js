// A chip's LEDs, as crossings of a GRID pin and a SEG pin.

/** @import { Chip, Mode } from '../types.js' */
/** @typedef {number} Led Sorts by grid, then by segment. */

const PINS = 32;

/** @type {(grid: number, seg: number) => Led} */
export const ledAt = (grid, seg) => grid * PINS + seg;

/** @param {Led} led */
export const gridOf = (led) => Math.floor(led / PINS);

/** @param {Led} led */
export const segOf = (led) => led % PINS;

/** @param {Led} led */
export const ledName = (led) => `G${gridOf(led)}.S${segOf(led)}`;

/** @type {(mode: Mode, led: Led) => boolean} */
const modeHas = (mode, led) => gridOf(led) <= mode.grids && mode.segs.includes(segOf(led));

/** @param {Mode} mode */
const ledsOf = (mode) =>
	mode.segs.flatMap((seg) => Array.from({ length: mode.grids }, (_, i) => ledAt(i + 1, seg)));

/**
 * Some pins are a grid in one mode and a segment in another, so each LED found rules others out.
 * @param {Chip} chip
 * @param {Led[]} found
 */
export function possibleLeds(chip, found) {
	const modes = chip.modes.filter((mode) => found.every((led) => modeHas(mode, led)));

	return [...new Set(modes.flatMap(ledsOf))].sort((a, b) => a - b);
}

/**
 * Splits LEDs into sets that the chip can light at once, the largest first.
 * @param {Chip} chip
 * @param {Led[]} leds
 * @returns {Led[][]}
 */
export function splitByMode(chip, leds) {
	const [most] = chip.modes
		.map((mode) => leds.filter((led) => modeHas(mode, led)))
		.sort((a, b) => b.length - a.length);
	const rest = leds.filter((led) => !most.includes(led));

	return rest.length ? [most, ...splitByMode(chip, rest)] : [most];
}
