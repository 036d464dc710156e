// Every page works without scripts. These make it quicker.
import './choices.js';
import './forms.js';
import './keys.js';
import './live.js';
import './theme.js';
