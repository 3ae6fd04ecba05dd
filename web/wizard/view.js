// Shows the wizard's question, and how far the probe has got with it.

import { element, html, input, setList, setText, showWhen } from '../dom.js';
import { iconNames } from './ini.js';
import { askForKey } from './keys.js';
import { ledName } from './matrix.js';
import { showResult } from './result.js';

/** @import { Picker } from './picker.js' */
/** @import { Probe } from './probe.js' */
/** @import { Question } from './question.js' */
/** @import { Survey } from './survey.js' */

const dialog = element('wizard');

/** @type {Record<Question['kind'], string>} */
const HEADINGS = {
	shape: 'How many digits does the panel have?',
	part: 'What has lit up?',
	group: 'Is anything lit on the panel?',
	digits: 'Does the panel match the drawing?',
	dots: 'Are just these dots lit?',
	keys: 'Press a key on the panel',
	result: 'Here is your board',
	dark: 'No segment lit up',
};

/** @type {(survey: Survey, question: Question) => string} */
function stage(survey, { kind }) {
	if (survey.settled.size < survey.digits || kind === 'shape') return 'digits';
	return kind === 'keys' || kind === 'result' ? kind : 'extras';
}

/** @param {Survey} survey */
function offerVerdict(survey) {
	element('wrong-digits').replaceChildren(
		...Array.from({ length: survey.digits }, (_, digit) =>
			html(
				'label',
				{},
				html('input', { type: 'checkbox', name: 'wrong', value: digit }),
				`${digit + 1}`,
			),
		),
	);
}

/**
 * @param {Survey} survey
 * @param {Question} question
 * @param {Picker} picker
 * @param {string} panel
 */
export function showQuestion(survey, question, picker, panel) {
	const { kind, wiring } = question;
	const searching = kind === 'part' || kind === 'group';

	dialog.dataset.question = kind;
	showWhen(dialog, kind);
	setText(element('question'), HEADINGS[kind]);
	for (const item of element('stages').children)
		item.setAttribute('aria-current', `${item.id === `stage-${stage(survey, question)}`}`);
	element('stage-keys').hidden = !survey.chip.keys.length;

	if (survey.digits) picker.setShape(survey.digits, survey.segments);
	picker.setPickable(kind === 'part');
	picker.mark('predicted', searching ? [...wiring.values()] : []);
	picker.mark('known', searching ? [...survey.wiring.values()] : []);
	input('icon-name').value = '';
	setList(element('icon-names'), iconNames(survey), (value) => html('option', { value }));

	if (kind === 'digits') offerVerdict(survey);
	if (kind === 'keys') askForKey(survey.keys);
	if (kind === 'result') showResult(survey, panel);
	// The last answer's control may be gone.
	if (
		!document.activeElement?.closest('#wizard') ||
		document.activeElement.closest('[hidden], [inert]')
	)
		element('question').focus();
}

/**
 * @param {Probe} probe
 * @param {Question} question
 * @param {Picker} picker
 */
export function showProbe(probe, { kind, wiring }, picker) {
	const leds = probe.steps.at(probe.step) ?? [];
	const steps = element('steps');

	dialog.setAttribute('aria-busy', `${!probe.lit}`);
	setText(element('probe-error'), probe.error);
	setText(element('lit-leds'), leds.length === 1 ? ledName(leds[0]) : `${leds.length} LEDs`);
	picker.mark('lit', kind === 'part' ? [] : leds.map((led) => wiring.get(led)));

	element('stepper').hidden = probe.steps.length < 2;
	setList(steps, [...probe.steps.keys()], (step) =>
		html(
			'button',
			{ type: 'button', value: step, 'aria-label': `Hold step ${step + 1}` },
			`${step + 1}`,
		),
	);
	[...steps.children].forEach((button, step) => {
		button.setAttribute('aria-current', `${step === probe.step}`);
		button.classList.toggle('seen', probe.seen.has(step));
	});
	for (const button of dialog.querySelectorAll('.after-all-steps'))
		button.setAttribute('aria-disabled', `${probe.seen.size < probe.steps.length}`);
}
