const { referencePage } = require('@samovar/config');

/** Each key in the reference, which is made from the declarations, and each variable that stands for one. */
function readConfigurationKeys() {
  return referencePage()
    .split('\n')
    .filter((row) => row.startsWith('| `'))
    .flatMap((row) => {
      const keys = row.split(' | ')[0].match(/(?<=`)[^`, ]+(?=`)/g);
      const variable = /Also read from `(\w+)`/.exec(row)?.[1];
      return variable ? [...keys, `${keys[0]} from ${variable}`] : keys;
    });
}

module.exports = { readConfigurationKeys };
