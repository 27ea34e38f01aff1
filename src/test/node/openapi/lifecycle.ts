// GeneratedClientsIT copies this file beside a freshly generated typescript-fetch client, then compiles and runs both.
import { APIsApi, Configuration, Permission, ProtocolApi, ResponseError, RolesApi, TokensApi, UsersApi } from "./client/index";

declare const process: { argv: string[] };

const [basePath, adminPassword] = process.argv.slice(2);
const ours = { account: "clients", api: "typescript" };
const v1 = { ...ours, version: "v1" };

function check(what: string, actual: unknown, expected: unknown): void {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) {
    throw new Error(`${what}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`);
  }
}

async function statusOf(accessToken: string): Promise<number> {
  try {
    return (await new ProtocolApi(new Configuration({ basePath, accessToken })).whoAmIRaw(v1)).raw.status;
  } catch (error) {
    if (error instanceof ResponseError) return error.response.status;
    throw error;
  }
}

async function main(): Promise<void> {
  const protocol = new ProtocolApi(new Configuration({ basePath }));
  const session = await protocol.authenticate({
    account: "abl",
    api: "admin",
    version: "v2",
    authenticationRequest: { username: "admin", password: adminPassword },
  });
  const admin = new Configuration({ basePath, accessToken: session.apikey });
  const [apis, roles, users, tokens] = [new APIsApi(admin), new RolesApi(admin), new UsersApi(admin), new TokensApi(admin)];
  const holdings = { roles: ["Read/Write"], globals: { region: "EU" } };

  const api = await apis.createApi({
    newApi: { account: ours.account, name: ours.api, corsOrigins: ["https://example.com"], tokenLifetimeSeconds: 600 },
  });
  const role = await roles.createRole({
    ...ours,
    newRole: { name: "Read/Write", grants: [{ resource: "orders/**", permissions: [Permission.Read, Permission.Update] }] },
  });
  const user = await users.createUser({ ...ours, newUser: { name: "ada", password: "long enough", ...holdings } });
  const { apikey, ...token } = await tokens.createToken({
    ...ours,
    newToken: { name: "ci", expiration: new Date("2099-01-01T00:00:00Z"), selfDisable: false, allowedAddresses: ["127.0.0.0/8"], ...holdings },
  });
  const id = token.id;

  const signedOn = await protocol.authenticate({ ...v1, authenticationRequest: { username: "ada", password: "long enough" } });
  check("roles at sign-on", signedOn.roleNames, ["Read/Write"]);

  const description = "changed";
  check("API", await apis.updateApi({ ...ours, apiPatch: { title: description } }), { ...api, title: description });
  check("role", await roles.updateRole({ ...ours, name: role.name, rolePatch: { description } }), { ...role, description });
  check("user", await users.updateUser({ ...ours, name: "ada", userPatch: { fullName: "Ada" } }), { ...user, fullName: "Ada" });
  check("token", await tokens.updateToken({ ...ours, id, tokenPatch: { description } }), { ...token, description });
  check("cleared field", (await tokens.updateToken({ ...ours, id, tokenPatch: { expiration: null } })).expiration ?? null, null);
  const listed = await tokens.listTokens({ ...ours, sysfilter: ["equal(name:'ci')", "like(description:'ch%')"] });
  check("list", listed.items.map((item) => item.id), [id]);

  const rotated = await tokens.rotateToken({ ...ours, id, rotation: { graceSeconds: 0 } });
  check("old and new value", [await statusOf(apikey), await statusOf(rotated.apikey)], [401, 200]);

  await tokens.updateToken({ ...ours, id, tokenPatch: { active: false } });
  check("disabled", (await tokens.disableUserTokens({ ...ours, tokenOwner: { userIdentifier: "ada" } })).disabled, 1);
  check("disabled values", [await statusOf(rotated.apikey), await statusOf(signedOn.apikey)], [401, 401]);
  console.log("lifecycle complete");
}

void main();
