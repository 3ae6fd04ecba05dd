// The access token: where it is kept, and the dialog that asks for it.

import { byId, element, onSubmit } from './dom.js';

const KEY = 'paneld-token';
const dialog = byId('token', HTMLDialogElement);

/**
 * Storage throws where the user has blocked it. The token then lasts as long as the page.
 * @param {() => string | null | void} use
 */
function withStorage(use) {
	try {
		return use() ?? '';
	} catch {
		return '';
	}
}

let token = withStorage(() => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
let entered = () => {};

/** Takes the token from a link that ends in #token=..., and out of the address bar. */
function takeFromLink() {
	// In a form, + stands for a space. A token has no spaces, but may well have a +.
	const given = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('token');

	if (!given) return;
	token = given;
	withStorage(() => sessionStorage.setItem(KEY, token));
	history.replaceState(null, '', location.pathname + location.search);
	dialog.close();
}

takeFromLink();
addEventListener('hashchange', takeFromLink);

export const currentToken = () => token;

/**
 * Forgets the token that was refused, and waits for another.
 * @returns {Promise<void>}
 */
export function askForToken() {
	element('token-wrong').hidden = !token;
	token = '';
	withStorage(() => [sessionStorage, localStorage].forEach((store) => store.removeItem(KEY)));
	byId('token-form', HTMLFormElement).reset();
	dialog.showModal();
	return new Promise((resolve) => (entered = resolve));
}

onSubmit('token-form', (fields) => {
	token = `${fields.get('token')}`.trim();
	withStorage(() => (fields.has('remember') ? localStorage : sessionStorage).setItem(KEY, token));
	dialog.close();
});

// Escape closes it too. The next refusal then asks again.
dialog.addEventListener('close', () => entered());
