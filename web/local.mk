# What the daemon serves at /, each under its path from web/.
web_assets = \
	web/api.js web/base.css web/card.js web/clipboard.js web/composer.js web/content-fields.js \
	web/content.js web/controls.css web/digit.js web/dock.js web/dom.js web/face.css \
	web/face.js web/gallery.js web/header.js web/icon.svg web/index.html web/inspector.css \
	web/inspector.js web/key-log.js web/keypad.js web/main.js web/members.js web/page.css \
	web/playlist.js web/segments.js web/shell.js web/stream.js web/token.js web/wizard/ini.js \
	web/wizard/keys.js web/wizard/matrix.js web/wizard/pattern.js web/wizard/picker.js \
	web/wizard/predict.js web/wizard/probe.js web/wizard/question.js web/wizard/result.js \
	web/wizard/search.js web/wizard/survey.js web/wizard/view.js web/wizard/wizard.css \
	web/wizard/wizard.js

EXTRA_DIST += $(web_assets) web/eslint.config.js web/lint.sh web/package.json \
	web/package-lock.json web/tsconfig.json web/types.js
