// Content objects as the body of a command, and put into words.

import { MEMBERS } from './members.js';

/** @import { Content } from './types.js' */

const KINDS = MEMBERS.filter(({ scope }) => scope === 'kind').map(({ name }) => name);

/**
 * Bare text goes as it is, unless it would pass for JSON or holds what a terminal would act on.
 * @param {Content} content
 */
export function contentBody(content) {
	const { text, ...others } = content;
	const bare = typeof text === 'string' && !Object.keys(others).length;

	return bare && !/^[{\ufeff]|\p{Cc}/u.test(text) ? text : JSON.stringify(content);
}

/**
 * @param {Content} content
 * @returns {[what: string, options: string]}
 */
export function describeContent(content) {
	const entries = Object.entries(content);
	const phrase = (/** @type {boolean} */ kind) =>
		entries
			.filter(([key]) => KINDS.includes(key) === kind)
			.map(([key, value]) => (value === true ? key : `${key} ${value}`))
			.join(', ');

	return [`${content.text ?? phrase(true)}`, phrase(false)];
}
