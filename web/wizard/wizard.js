// The wiring wizard's dialog: turns the user's clicks into answers, and keeps them for undo.

import { byId, element, input, onClick, onSubmit, setText } from '../dom.js';
import { noticeKeys, startKeys } from './keys.js';
import { Picker } from './picker.js';
import { Probe } from './probe.js';
import { nextQuestion } from './question.js';
import { answered, newSurvey } from './survey.js';
import { showProbe, showQuestion } from './view.js';

/** @import { Card } from '../card.js' */
/** @import { Part, State } from '../types.js' */
/** @import { Question } from './question.js' */
/** @import { Answer, Survey } from './survey.js' */

const dialog = byId('wizard', HTMLDialogElement);
const picker = new Picker(sawPart);

/**
 * Every survey so far, the latest first, for each panel and chip. They outlast the dialog.
 * @type {Map<string, Survey[]>}
 */
const histories = new Map();

/** @type {{ card: Card, probe: Probe, history: Survey[], question: Question }} */
let run;

function ask() {
	const count = run.history.length - 1;

	run.question = nextQuestion(run.history[0]);
	setText(element('answer-count'), count === 1 ? '1 answer' : `${count} answers`);
	for (const id of ['undo', 'start-over']) element(id).setAttribute('aria-disabled', `${!count}`);
	showQuestion(run.history[0], run.question, picker, run.card.id);
	run.probe.play(run.question.steps);
}

/**
 * Nobody can have seen LEDs that are not lit yet.
 * @param {Answer} given
 * @param {number} stepsNeeded
 */
function answer(given, stepsNeeded = 1) {
	const { probe, history } = run;

	if (probe.error || probe.seen.size < stepsNeeded) return;
	history.unshift(answered(history[0], given));
	ask();
}

/** @param {Part | null} part */
function sawPart(part) {
	answer({ kind: 'part', led: run.question.steps[0][0], part });
}

/** @param {boolean} lit */
function sawGroup(lit) {
	const { steps } = run.question;

	answer({ kind: 'group', leds: steps.flat(), lit }, lit ? 1 : steps.length);
}

/** @param {number} count */
function undo(count) {
	run.history.splice(0, Math.min(count, run.history.length - 1));
	ask();
}

/** @param {State} state */
export function tellWizard(state) {
	if (!dialog.open || state.id !== run.card.id) return;
	setText(element('wizard-offline'), state.reason ? `The panel is offline: ${state.reason}` : '');
	if (run.question.kind === 'keys') noticeKeys(state.probe);
}

function releasePanel() {
	run.card.slot.append(...element('stand-in').querySelectorAll('.face'));
	if (run.probe.steps.length) run.probe.play([]);
}

/** @param {Card | undefined} card */
export function openWizard(card) {
	if (!card?.layout || !card.state) return;

	const { chip } = card.layout;
	const subject = `${card.id} ${chip.name}`;
	const history = histories.get(subject) ?? [newSurvey(chip)];
	const probe = new Probe(
		card.id,
		() => run.probe === probe && showProbe(probe, run.question, picker),
	);

	if (run) releasePanel();
	histories.set(subject, history);
	run = { card, probe, history, question: nextQuestion(history[0]) };
	setText(element('wizard-subject'), `${card.state.label || card.id} · ${chip.name}`);
	dialog.dataset.colour = card.root.dataset.colour;
	// A simulated panel exists nowhere else to be looked at.
	element('stand-in').hidden = !card.state.simulated;
	if (card.state.simulated) element('stand-in').append(...card.slot.children);
	dialog.showModal();
	ask();
	element('question').focus();
	tellWizard(card.state);
}

// The event comes late, and by then the dialog may be open again.
dialog.addEventListener('close', () => dialog.open || releasePanel());
onClick('close-wizard', () => dialog.close());
onClick('undo', () => undo(1));
onClick('start-over', () => undo(Infinity));
element('steps').addEventListener('click', ({ target }) => {
	if (target instanceof HTMLButtonElement) run.probe.hold(Number(target.value));
});

onSubmit('shape-form', (fields) =>
	answer({
		kind: 'shape',
		digits: Number(fields.get('digits')),
		segments: Number(fields.get('segments')),
	}),
);
onClick('saw-nothing', () => sawPart(null));
onSubmit('icon-form', () => sawPart({ kind: 'icon', name: input('icon-name').value }));
onClick('group-lit', () => sawGroup(true));
onClick('group-dark', () => sawGroup(false));
onClick('dots-right', () => answer({ kind: 'dots', wiring: run.question.wiring, right: true }));
onClick('dots-wrong', () => answer({ kind: 'dots', wiring: run.question.wiring, right: false }));
onSubmit('verdict-form', (fields) => {
	const { wiring, steps } = run.question;

	answer({ kind: 'digits', wiring, wrong: fields.getAll('wrong').map(Number) }, steps.length);
});
onClick('keys-done', () => answer({ kind: 'keys-done' }));
startKeys(answer);
