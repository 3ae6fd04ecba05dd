// The members of content, which "./run generate" copies from daemon/display/members.c.

/** @import { Member } from './types.js' */

/** @type {Member[]} */
// prettier-ignore
export const MEMBERS = [
	// generated: members
	{"scope": "kind", "name": "text", "type": "string", "min": 0, "max": 1024, "default": null, "words": [], "needs": [], "example": "HELLO", "help": "Text, which scrolls if it does not fit"},
	{"scope": "kind", "name": "clock", "type": "clock", "min": 0, "max": 128, "default": null, "words": ["12h", "24h", "date"], "needs": [], "example": "24h", "help": "The local time or date"},
	{"scope": "kind", "name": "number", "type": "number", "default": null, "words": [], "needs": [], "example": "21.5", "help": "A number, which is rounded to fit but never cut"},
	{"scope": "kind", "name": "countdown", "type": "deadline", "min": 0, "max": 31622400, "default": null, "words": [], "needs": [], "example": "180", "help": "Counts down so many seconds, or to a date, and stops at zero"},
	{"scope": "kind", "name": "stopwatch", "type": "number", "min": 0, "max": 1000000000, "default": null, "words": [], "needs": [], "example": "0", "help": "Counts up from so many seconds"},
	{"scope": "kind", "name": "duration", "type": "number", "min": 0, "max": 1000000000, "default": null, "words": [], "needs": [], "example": "5400", "help": "Seconds, shown as a time that stands still"},
	{"scope": "kind", "name": "bar", "type": "percent", "min": 0, "max": 100, "default": null, "words": [], "needs": [], "example": "75", "help": "A percentage, as a bar of two upright strokes a digit"},
	{"scope": "kind", "name": "segments", "type": "masks", "min": 0, "max": 32767, "default": null, "words": [], "needs": [], "example": "0x76 0x06", "help": "One bit mask for each digit, from the left"},
	{"scope": "both", "name": "label", "type": "string", "min": 0, "max": 16, "default": null, "words": [], "needs": [], "example": "", "help": "Shows at the left of the value, or else before it for a second"},
	{"scope": "both", "name": "decimals", "type": "integer", "min": 0, "max": 9, "default": null, "words": [], "needs": ["number"], "example": "", "help": "Rounds a number to so many decimals; without it, it keeps those that it has"},
	{"scope": "both", "name": "unit", "type": "string", "min": 0, "max": 16, "default": null, "words": [], "needs": ["number"], "example": "", "help": "Follows a number, if there is room"},
	{"scope": "both", "name": "blink_colon", "type": "bool", "default": false, "words": [], "needs": ["clock"], "example": "", "help": "Hides a clock's colon on odd seconds"},
	{"scope": "both", "name": "align", "type": "word", "default": null, "words": ["left", "center", "right"], "needs": [], "example": "", "help": "Where short content stands; the default depends on its kind"},
	{"scope": "both", "name": "scroll", "type": "word", "default": "auto", "words": ["auto", "never", "always"], "needs": [], "example": "", "help": "When content scrolls; auto is when it does not fit"},
	{"scope": "both", "name": "scroll_ms", "type": "integer", "min": 10, "max": 60000, "default": 300, "words": [], "needs": [], "example": "", "help": "The time of one scroll step"},
	{"scope": "both", "name": "blink_ms", "type": "integer", "min": 0, "max": 60000, "default": 0, "words": [], "needs": [], "example": "", "help": "Lit for so long, then dark for as long; 0 is steady"},
	{"scope": "page", "name": "priority", "type": "integer", "min": 0, "max": 100, "default": 50, "words": [], "needs": [], "example": "", "help": "Only the pages of the highest priority show, in rotation"},
	{"scope": "page", "name": "ttl_s", "type": "number", "min": 0.01, "max": 31622400, "default": null, "words": [], "needs": [], "example": "", "help": "Removes the page so long after it was last set"},
	{"scope": "page", "name": "dwell_s", "type": "number", "min": 0.01, "max": 31622400, "default": 5, "words": [], "needs": [], "example": "", "help": "The length of the page's turn; a scrolling page also finishes its pass"},
	{"scope": "notification", "name": "duration_s", "type": "number", "min": 0.01, "max": 31622400, "default": null, "words": [], "needs": [], "example": "", "help": "How long it shows; without it, 5 seconds or one full scroll"},
	{"scope": "notification", "name": "hold", "type": "bool", "default": false, "words": [], "needs": [], "example": "", "help": "Stays until it is dismissed, while the others wait"},
	{"scope": "notification", "name": "wake", "type": "bool", "default": false, "words": [], "needs": [], "example": "", "help": "Shows although the power is off"},
	{"scope": "notification", "name": "name", "type": "name", "min": 0, "max": 32, "default": null, "words": [], "needs": [], "example": "", "help": "Replaces the waiting or current notification of the same name"},
	// end generated
];
