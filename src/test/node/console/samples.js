import { generateKeyPairSync, sign } from "node:crypto";

export const SCRIPT = `// Lets in whoever knows the word.
function create() {
  var word;
  return {
    getConfigInfo: function () { return { fields: [] }; },
    configure: function (values) { word = values.word; },
    getLoginInfo: function () { return { fields: [] }; },
    authenticate: function (payload) {
      if (payload.password !== word) return { errorMessage: "Wrong word" };
      return { userIdentifier: payload.username, roleNames: ["Read only"], keyLifetimeSeconds: 3600 };
    }
  };
}`;

export const EXPORT = JSON.stringify({
  "{f}api.json": { name: "Shop", urlFragment: "shop", isEnabled: true, authProviderName: "Built-in authentication" },
  "{d}data_sources": { "{f}Store.json": { name: "Store", prefix: "main" } },
  "{d}security": {
    "{d}roles": {
      "{f}Clerk.json": {
        name: "Clerk",
        defaultTablePermission: "N",
        entityPermission: { Own: { entity: "main:orders", accessLevels: ["READ"], rowFilter: "clerk = 7" } },
      },
    },
    "{d}authtokens": {
      "{f}Till.json": { name: "Till", authToken: "till-token-from-the-export", isActive: true, roles: ["Clerk"] },
    },
  },
});

export const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();

/** An issuer's settings, and a way to sign its JWTs. */
export function cluster() {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const issuer = "https://kubernetes.default.svc.cluster.local";
  const encoded = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  return {
    settings: {
      name: "cluster",
      issuer,
      audience: "latchkey",
      jwks: { keys: [{ ...publicKey.export({ format: "jwk" }), kid: "1" }] },
    },
    jwt(claims) {
      const exp = Math.floor(Date.now() / 1000) + 600;
      const text = `${encoded({ alg: "ES256", kid: "1" })}.${encoded({ iss: issuer, aud: "latchkey", exp, ...claims })}`;
      return `${text}.${sign("sha256", Buffer.from(text), { key: privateKey, dsaEncoding: "ieee-p1363" }).toString("base64url")}`;
    },
  };
}
