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
