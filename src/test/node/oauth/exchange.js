// openid-client gets a JWT from an OpenID provider, and trades it at an API by both grants. Prints the outcome, as JSON.
import * as client from "openid-client";
import { readArguments } from "./arguments.js";

const [api, issuer, id, secret] = readArguments("API URL", "issuer URL", "client id", "secret");
const execute = [client.allowInsecureRequests];
const provider = await client.discovery(new URL(issuer), id, undefined, client.ClientSecretBasic(secret), { execute });
// The JWT is the only credential that Latchkey gets.
const latchkey = await client.discovery(new URL(api), id, undefined, client.None(), { algorithm: "oauth2", execute });

const jwt = (await client.clientCredentialsGrant(provider)).access_token;
const exchanged = await client.genericGrantRequest(latchkey, "urn:ietf:params:oauth:grant-type:token-exchange", {
  subject_token: jwt,
  subject_token_type: "urn:ietf:params:oauth:token-type:jwt",
});
const asserted = await client.genericGrantRequest(latchkey, "urn:ietf:params:oauth:grant-type:jwt-bearer", {
  assertion: jwt,
});

const header = JSON.parse(Buffer.from(jwt.split(".")[0], "base64url").toString());
console.log(JSON.stringify({ kid: header.kid, exchanged, asserted }));
