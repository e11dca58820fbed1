// Runs the oidc-provider package as it comes. The settings below only switch features on, and add one client.
// Usage: node oidc-provider.mjs FOLDER-WITH-NODE_MODULES PORT
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const [folder, port] = process.argv.slice(2);
const { default: Provider } = await import(pathToFileURL(createRequire(`${folder}/`).resolve('oidc-provider')));

const server = createServer().listen(Number(port), '127.0.0.1', () => {
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const provider = new Provider(issuer, {
    features: { registration: { enabled: true }, deviceFlow: { enabled: true }, revocation: { enabled: true } },
    clients: [{
      client_id: 'given',
      client_secret: 's/e+c:r=e!t',
      application_type: 'native',
      redirect_uris: ['http://127.0.0.1/callback'],
      grant_types: ['authorization_code', 'refresh_token'],
    }],
  });
  provider.on('registration_create.success', () => console.log('event registered'));
  provider.on('refresh_token.consumed', () => console.log('event rotated'));
  provider.on('grant.revoked', () => console.log('event revoked'));
  server.on('request', provider.callback());
  console.log(`issuer ${issuer}`);
});
