// The lists of a panel's pages and notifications.

import { describeContent } from './content.js';
import { element, html, setList } from './dom.js';

/** @import { Content, State } from './types.js' */

/** @typedef {(resource: string, body?: string) => unknown} Send */

/** @type {(name: string, content: Content, why: string, ...controls: Node[]) => HTMLElement} */
function row(name, content, why, ...controls) {
	const [what, options] = describeContent(content);
	const lines = [html('span', { class: 'what' }, what), html('small', {}, options)];

	if (why) lines.push(html('small', { class: 'why' }, why));
	return html('li', {}, html('b', {}, name), html('span', {}, ...lines), ...controls);
}

/** @type {(text: string, label: string, action: () => unknown) => HTMLElement} */
function button(text, label, action) {
	const made = html('button', { type: 'button', class: 'quiet', 'aria-label': label }, text);

	made.addEventListener('click', action);
	return made;
}

/** @type {(text: string, label: string, action: () => unknown) => HTMLElement} */
const remover = (text, label, action) =>
	button(text, label, () => {
		// The row is about to go, and would take the focus with it.
		element('playlist').focus();
		action();
	});

/**
 * A page that comes up only for a message is not among the pages until then, but may have a warning.
 * @param {State} state
 */
function listedPages({ pages, configured_pages: configured = [], page_warnings: warnings = {} }) {
	const [contents, reasons] = [new Map(Object.entries(pages)), new Map(Object.entries(warnings))];

	return [...new Set([...contents.keys(), ...reasons.keys()])].map((name) => ({
		name,
		content: contents.get(name) ?? {},
		why: reasons.get(name) ?? '',
		canShow: contents.has(name),
		canRemove: contents.has(name) && !configured.includes(name),
	}));
}

/** @type {(page: ReturnType<typeof listedPages>[0], send: Send) => HTMLElement} */
function pageRow({ name, content, why, canShow, canRemove }, send) {
	const controls = [];

	if (canRemove)
		controls.push(remover('Remove', `Remove page ${name}`, () => send(`pages/${name}`)));
	if (canShow) controls.push(button('Show', `Show page ${name}`, () => send('show', name)));
	return row(name, content, why, ...controls);
}

/**
 * @param {State} state
 * @param {Send} send
 */
export function showPlaylist(state, send) {
	const { notifications, showing } = state;
	const [pageList, queue, pages] = [
		element('pages'),
		element('notifications'),
		listedPages(state),
	];
	const dismiss = () => remover('Dismiss', 'Dismiss the notification', () => send('notify'));

	setList(pageList, pages, (page) => pageRow(page, send));
	setList(queue, notifications, ({ name, ...content }, i) =>
		i
			? row(`${name ?? 'queued'}`, content, '')
			: row(`${name ?? 'notice'}`, content, '', dismiss()),
	);
	pages.forEach(({ name }, i) =>
		pageList.children[i].setAttribute(
			'aria-current',
			`${showing.source === 'page' && name === showing.name}`,
		),
	);
	queue.firstElementChild?.setAttribute('aria-current', `${showing.source === 'notification'}`);
	element('playlist-empty').hidden = notifications.length + Object.keys(state.pages).length > 0;
}
