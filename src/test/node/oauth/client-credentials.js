// openid-client finds an API's endpoints, gets a token, uses it and revokes it. Prints each answer, as JSON.
import * as client from "openid-client";
import { readArguments } from "./arguments.js";

const [api, id, secret, method] = readArguments("API URL", "client id", "secret", "basic or post");
const authentication = method === "basic" ? client.ClientSecretBasic(secret) : client.ClientSecretPost(secret);
const latchkey = await client.discovery(new URL(api), id, undefined, authentication, {
  algorithm: "oauth2",
  execute: [client.allowInsecureRequests],
});

const granted = await client.clientCredentialsGrant(latchkey, { resource: api });
const token = granted.access_token;
const whoami = await (await client.fetchProtectedResource(latchkey, token, new URL(`${api}/@whoami`), "GET")).json();
const live = await client.tokenIntrospection(latchkey, token);
await client.tokenRevocation(latchkey, token);
const revoked = await client.tokenIntrospection(latchkey, token);

console.log(JSON.stringify({ granted, whoami, live, revoked }));
