// Applications import this file too, so it loads no more than they need.
exports.Html = require('@samovar/sdk').Html;
exports.openSite = async (folder, options) => require('@samovar/embed').openSite(folder, options);
