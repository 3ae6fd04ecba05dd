// The form that makes text, pages and notifications.

import { addContentFields, readContent } from './content-fields.js';
import { contentBody } from './content.js';
import { byId, element, input, onClick, onSubmit, showWhen } from './dom.js';

const form = byId('composer', HTMLFormElement);

function showFields() {
	const fields = new FormData(form);

	showWhen(element('composer-value'), `${fields.get('kind')}`);
	showWhen(element('composer-use'), `${fields.get('use')}`);
	// A hidden field must neither be sent nor fail the form's validation.
	for (const field of form.querySelectorAll('input, select'))
		field.toggleAttribute('disabled', field.closest('[data-when][hidden]') !== null);
}

/** @param {(resource: string, body?: string) => unknown} command */
export function startComposer(command) {
	addContentFields();
	form.addEventListener('change', showFields);
	showFields();
	onClick('clear', () => command('text'));
	onSubmit('composer', (fields) => {
		const use = fields.get('use');

		command(
			use === 'page' ? `pages/${input('page-name').value}` : `${use}`,
			contentBody(readContent(fields)),
		);
	});
	// The browser cannot point at a mistake inside closed details.
	element('options').addEventListener(
		'invalid',
		() => element('options').setAttribute('open', ''),
		true,
	);
}
