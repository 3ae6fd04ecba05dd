// Answers the wizard's questions without the dialog, for boards that exist only as data.
// A board is { chip, digits, segments, leds: { "G1.S1": part } }.

const GIVE_UP = 400;

const looks = (parts, digit) =>
	parts
		.filter((part) => part && (digit === undefined || part.digit === digit))
		.map((part) => `${part.kind} ${part.digit} ${part.segment}`)
		.sort()
		.join();

function answerTo({ kind, steps, wiring }, board, real) {
	const drawn = (led) => wiring.get(led);
	const differs = (digit) =>
		steps.some((step) => looks(step.map(real), digit) !== looks(step.map(drawn), digit));
	const leds = steps.flat();

	return {
		shape: () => ({ kind, digits: board.digits, segments: board.segments }),
		part: () => ({ kind, led: leds[0], part: real(leds[0]) ?? null }),
		group: () => ({ kind, leds, lit: leds.some(real) }),
		digits: () => ({ kind, wiring, wrong: [...Array(board.digits).keys()].filter(differs) }),
		dots: () => ({ kind, wiring, right: !differs() }),
		keys: () => ({ kind: 'keys-done' }),
	}[kind]();
}

globalThis.simulate = async (base, boards) => {
	const { ledName } = await import(`${base}/wizard/matrix.js`);
	const { nextQuestion } = await import(`${base}/wizard/question.js`);
	const { answered, newSurvey } = await import(`${base}/wizard/survey.js`);

	return boards.map((board) => {
		const real = (led) => board.leds[ledName(led)];
		let survey = newSurvey(board.chip);
		let answers = 0;

		for (; answers < GIVE_UP; answers++) {
			const question = nextQuestion(survey);

			if (!question.steps.length) break;
			survey = answered(survey, answerTo(question, board, real));
		}
		return {
			answers,
			leds: Object.fromEntries([...survey.wiring].map(([led, part]) => [ledName(led), part])),
		};
	});
};
