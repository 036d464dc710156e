// Makes a cluster's key and passwords, in a folder for each service: node secrets.js FOLDER
const { createPublicKey, randomBytes } = require('node:crypto');
const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { generateKeyPair, writeDurably } = require('@samovar/release');

const OWNER_ONLY = 0o600;
/** Redis and Grafana run as users of their own. What guards their files is that only they mount the folder. */
const ANY_USER = 0o644;

const newPassword = () => `${randomBytes(24).toString('hex')}\n`;

/** Staging's folder has the originals. What is there is kept, and the other folders are made to agree. */
async function provideSecrets(folder) {
  const write = (name, content, mode) => writeDurably(path.join(folder, name), content, mode);
  const keep = async (name, make, mode) => {
    const file = path.join(folder, name);
    if (!existsSync(file)) await write(name, make(), mode);
    const content = readFileSync(file, 'utf8').trim();
    if (content === '') throw new Error(`${file} is empty. Remove it, and a new one is made.`);
    return content;
  };

  const privateKey = await keep('staging/private.pem', () => generateKeyPair().privatePem, OWNER_ONLY);
  const redisPassword = await keep('staging/SAMOVAR_REDIS_PASSWORD', newPassword, OWNER_ONLY);
  await keep('staging/SAMOVAR_TOKEN', newPassword, OWNER_ONLY);
  await keep('grafana/password', newPassword, ANY_USER);

  await write(
    'edge/public.pem',
    createPublicKey(privateKey).export({ type: 'spki', format: 'pem' }),
    ANY_USER,
  );
  await write('edge/SAMOVAR_REDIS_PASSWORD', `${redisPassword}\n`, OWNER_ONLY);
  await write('redis/password.conf', `requirepass ${redisPassword}\n`, ANY_USER);
}

if (require.main === module) {
  provideSecrets(process.argv[2]).catch((error) => {
    console.error(`cannot provide the secrets: ${error.message}`);
    process.exitCode = 1;
  });
}

module.exports = { provideSecrets };
