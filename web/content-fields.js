// The composer's fields, one for each member of content, and the content that they hold.

import { element, html } from './dom.js';
import { MEMBERS } from './members.js';

/** @import { Content, Member } from './types.js' */

const NUMBERS = ['number', 'integer', 'percent'];

/** @param {string} name such as dwell_s, which gives "Dwell, s" */
const caption = (name) =>
	name
		.replace(/_(m?s)$/, ', $1')
		.replace('_', ' ')
		.replace(/^(ttl|.)/, (start) => start.toUpperCase());

/** @param {Member} member */
function control({ name, type, min, max, words, example, default: initial }) {
	const placeholder = example || `${initial ?? ''}`;

	if (type === 'bool') return html('input', { name, type: 'checkbox' });
	if (type === 'word') {
		const others = words.filter((word) => word !== initial);

		return html(
			'select',
			{ name },
			html('option', { value: '' }, placeholder || 'auto'),
			...others.map((word) => html('option', {}, word)),
		);
	}
	if (NUMBERS.includes(type)) {
		const step = type === 'integer' ? 1 : 'any';
		const range = min === undefined || max === undefined ? undefined : { min, max };

		return html('input', { name, type: 'number', step, placeholder, ...range });
	}
	return html('input', {
		name,
		type: 'text',
		placeholder,
		autocapitalize: 'off',
		spellcheck: 'false',
	});
}

/** @param {Member} member */
function kindField(member) {
	const field = control(member);

	field.title = member.help;
	field.dataset.when = member.name;
	field.setAttribute('aria-label', caption(member.name));
	field.toggleAttribute('required', member.type !== 'clock');
	return field;
}

/** @param {Member} member */
function optionField(member) {
	const field =
		member.type === 'bool'
			? html('label', { class: 'tick' }, control(member), caption(member.name))
			: html('label', { class: 'field' }, caption(member.name), control(member));

	field.title = member.help;
	if (member.needs.length) field.dataset.when = member.needs.join(' ');
	return field;
}

export function addContentFields() {
	for (const member of MEMBERS) {
		const { name, scope, needs } = member;

		if (scope === 'kind') {
			element('kind').append(html('option', { value: name }, caption(name)));
			element('kind-fields').append(kindField(member));
		} else {
			const goesWithValue = needs.length > 0 || name === 'label';

			element(`${goesWithValue ? 'kind' : scope}-options`).append(optionField(member));
		}
	}
}

/**
 * What is not a number stays as it was typed, so that the daemon's refusal can name it.
 * @param {string} text
 */
const numberOrText = (text) => (text.trim() && Number.isFinite(+text) ? +text : text);

/**
 * @param {Member} member
 * @param {string} typed
 */
function valueOf({ type }, typed) {
	if (type === 'bool' || (type === 'clock' && !typed)) return true;
	if (type === 'masks') return (typed.match(/[^\s,[\]]+/g) ?? []).map(numberOrText);
	return NUMBERS.includes(type) || type === 'deadline' ? numberOrText(typed) : typed;
}

/**
 * Options that are disabled or left empty are left out.
 * @param {FormData} fields
 * @returns {Content}
 */
export function readContent(fields) {
	const given = MEMBERS.filter(({ name }) => fields.get(name) || name === fields.get('kind'));

	return Object.fromEntries(
		given.map((member) => [member.name, valueOf(member, `${fields.get(member.name)}`)]),
	);
}
