// The daemon's panels, one of which is chosen and has the controls.

import { Card } from './card.js';
import { pointDockAt } from './dock.js';
import { element } from './dom.js';
import { inspect } from './inspector.js';

/** @import { Frame, State } from './types.js' */

// The daemon does not know what colour a panel is. These only tell panels apart.
const COLOURS = ['red', 'amber', 'white', 'green', 'blue'];

const inspector = element('inspector');
/** @type {Map<string, Card>} */
let cards = new Map();
/** @type {Card | undefined} */
let chosen;

export const chosenCard = () => chosen;

/** @param {Card | undefined} card */
function choose(card) {
	chosen = card;
	pointDockAt(card?.id);
	for (const each of cards.values()) each.setChosen(each === card);
	// Next in the tab order, and on a phone just below the display.
	if (card && card.root.nextElementSibling !== inspector) card.root.after(inspector);
	if (card?.state) inspect(card.state);
	else inspector.hidden = true;
}

/** @param {string} id */
function newCard(id) {
	const card = new Card(id, () => {
		const { top } = card.root.getBoundingClientRect();

		history.replaceState(null, '', `#${id}`);
		choose(card);
		// On a phone the controls may have left from above the card.
		scrollBy(0, card.root.getBoundingClientRect().top - top);
	});

	return card;
}

const cardInAddress = () => cards.get(location.hash.slice(1));
const scrollToAddress = () => cardInAddress()?.root.scrollIntoView({ block: 'center' });

addEventListener('hashchange', () => {
	choose(cardInAddress() ?? chosen);
	scrollToAddress();
});

/** @param {string[]} ids */
export function setPanels(ids) {
	const isFirst = !cards.size;

	if (ids.join() !== [...cards.keys()].join()) {
		for (const card of cards.values()) card.root.remove();
		cards = new Map(ids.map((id) => [id, cards.get(id) ?? newCard(id)]));
		element('key-log').before(...[...cards.values()].map((card) => card.root));
	}
	const layouts = [...cards.values()].map((card, i) => {
		card.root.dataset.colour = COLOURS[i % COLOURS.length];
		return card.loadLayout();
	});

	// A card has its place on the page only when those above it have their faces.
	if (isFirst) Promise.all(layouts).then(scrollToAddress);
	element('no-panels').hidden = ids.length > 0;
	element('key-log').hidden = !ids.length;
	choose(cardInAddress() ?? cards.get(ids[0]));
}

/** @param {State} state */
export function setState(state) {
	cards.get(state.id)?.setState(state);
	if (state.id === chosen?.id) inspect(state);
}

/** @param {Frame} frame */
export function setFrame(frame) {
	cards.get(frame.panel)?.setFrame(frame);
}
