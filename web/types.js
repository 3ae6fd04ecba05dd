// What the API sends, as docs/api.md describes it. Only the type checker reads this file.

/**
 * @typedef {object} Status
 * @property {string} name
 * @property {string} version
 * @property {string[]} panels
 * @property {Broker} mqtt
 */

/**
 * @typedef {object} Broker
 * @property {boolean} enabled
 * @property {boolean} connected
 * @property {string} [host]
 * @property {number} [port]
 * @property {string} [prefix]
 * @property {string} [reason]
 * @property {string} [warning]
 */

/** @typedef {Record<string, string | number | boolean | (number | string)[]>} Content */

/**
 * A row of the daemon's table of content members.
 * @typedef {object} Member
 * @property {string} name
 * @property {string} type
 * @property {'kind' | 'both' | 'page' | 'notification'} scope
 * @property {string} help
 * @property {string} example
 * @property {number} [min]
 * @property {number} [max]
 * @property {string | number | boolean | null} default
 * @property {string[]} words
 * @property {string[]} needs the kinds that it goes with, if not all
 */

/**
 * @typedef {object} State
 * @property {string} id
 * @property {string} label
 * @property {string} chip
 * @property {boolean} simulated
 * @property {boolean} online
 * @property {string} [reason]
 * @property {boolean} power
 * @property {number} brightness
 * @property {boolean} flip
 * @property {string} text
 * @property {{ source: 'idle' | 'page' | 'notification' | 'probe', name?: string }} showing
 * @property {Record<string, Content>} pages
 * @property {string[]} [configured_pages] those that cannot be removed
 * @property {Record<string, string>} [page_warnings] why a followed page has no value
 * @property {Content[]} notifications
 * @property {Record<string, 'off' | 'on' | 'blink'>} icons
 * @property {Record<string, boolean>} keys
 * @property {{ leds: string[], held: string[], pressed: string[] }} [probe]
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Frame
 * @property {string} panel
 * @property {boolean} on
 * @property {number} level
 * @property {number[]} segments
 * @property {number[]} colons counted from 1
 * @property {string[]} icons
 */

/**
 * @typedef {object} KeyEvent
 * @property {string} event_type
 * @property {string} panel
 * @property {string} key
 * @property {string} time
 * @property {number} [press_count]
 * @property {number} [multi_press_count]
 */

/** @typedef {{ grids: number, segs: number[] }} Mode */
/** @typedef {{ name: string, levels: number, modes: Mode[], keys: string[] }} Chip */
/** @typedef {{ segments: number, dot: boolean, colon: boolean }} DigitLayout */
/** @typedef {{ digits: DigitLayout[], icons: string[], keys: string[], chip: Chip }} Layout */

/**
 * A command without a body removes its resource.
 * @typedef {{ panel: string, resource: string, body?: string }} Command
 */

/**
 * What an LED lights. Digits and segments count from 0.
 * @typedef {{ kind: 'segment', digit: number, segment: number }
 *   | { kind: 'dot', digit: number }
 *   | { kind: 'colon', digit: number }} DigitPart
 * @typedef {DigitPart | { kind: 'icon', name: string }} Part
 */

export {};
