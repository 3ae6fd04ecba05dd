// The wizard's next question, which follows from the survey alone.

import { possibleLeds, splitByMode } from './matrix.js';
import { testPattern } from './pattern.js';
import { predictDots, predictSegments } from './predict.js';
import { likelyDot, likelySegment, nextGroup } from './search.js';
import { missingSegments } from './survey.js';

/** @import { Led } from './matrix.js' */
/** @import { Survey, Wiring } from './survey.js' */

/**
 * @typedef {object} Question
 * @property {'shape' | 'part' | 'group' | 'digits' | 'dots' | 'keys' | 'result' | 'dark'} kind
 * @property {Led[][]} steps what to light, in turn
 * @property {Wiring} wiring what the wizard believes, predictions included
 */

/** @type {(survey: Survey, wiring: Wiring, likely: Led | undefined) => Question | null} */
function search(survey, wiring, likely) {
	const leds = likely ? [likely] : nextGroup(survey, wiring);

	if (!leds.length) return null;
	return {
		kind: leds.length === 1 ? 'part' : 'group',
		steps: splitByMode(survey.chip, leds),
		wiring,
	};
}

/** @type {(survey: Survey) => Question} */
function aboutDigits(survey) {
	const wiring = predictSegments(survey);
	const missing = missingSegments(survey, wiring);
	const question = missing > 0 && search(survey, wiring, likelySegment(survey, wiring));

	if (question) return question;
	if (missing === survey.digits * survey.segments) return { kind: 'dark', steps: [], wiring };
	return { kind: 'digits', steps: testPattern(survey, wiring), wiring };
}

/** @type {(survey: Survey) => Question | null} */
function aboutExtras(survey) {
	const dots = survey.dotsChecked ? new Map() : predictDots(survey);

	if (!dots.size) return search(survey, survey.wiring, likelyDot(survey));
	return {
		kind: 'dots',
		steps: [[...dots.keys()]],
		wiring: new Map([...survey.wiring, ...dots]),
	};
}

/**
 * @param {Survey} survey
 * @returns {Question}
 */
export function nextQuestion(survey) {
	const { chip, wiring } = survey;

	if (!survey.digits)
		return { kind: 'shape', steps: [splitByMode(chip, possibleLeds(chip, []))[0]], wiring };
	if (survey.settled.size < survey.digits) return aboutDigits(survey);
	return (
		aboutExtras(survey) ??
		(survey.keysDone
			? { kind: 'result', steps: [], wiring }
			: { kind: 'keys', steps: [[]], wiring })
	);
}
