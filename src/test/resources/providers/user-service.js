// Asks an HTTP user service. Like real scripts it keeps a sign-on's data in undeclared globals.
function create() {
  return {
    configure: function (values) {
      config = values;
    },
    authenticate: function (payload, enablePasswordChange) {
      name = payload.username;
      java.lang.System.out.println("signing on " + JSON.stringify(payload) + " with " + config.serviceKey);
      var settings = { headers: { Authorization: "Bearer " + config.serviceKey } };
      try {
        reply = JSON.parse(
          SysUtility.restGet(config.url + "/check", { name: name, password: payload.password }, settings),
        );
      } catch (e) {
        return { errorMessage: e.message };
      }
      if (!reply.roles) {
        return { errorMessage: "Who are you?", roleNames: ["Full access"] };
      }
      var change = enablePasswordChange && payload["enablePasswordChange!"] && /^yes$/.test(config.changes);
      if (change) {
        SysUtility.restPost(config.url + "/password", null, settings, { name: name, password: payload.new_password });
      }
      return {
        errorMessage: null,
        userIdentifier: name,
        roleNames: reply.roles,
        keyLifetimeSeconds: config.lifetime,
        userData: { region: "EU", tier: 2 },
        userInfo: { email: name + "@example.org" },
        lastLogin: { datetime: new Date(0), ipAddress: null },
        passwordChanged: change,
      };
    },
    getConfigInfo: function () {
      return { fields: [{ name: "url" }, { name: "lifetime", type: "number" }, { name: "pin", type: "password" }] };
    },
    getLoginInfo: function () {
      return {
        fields: [
          { name: "username", display: "Badge", type: "text", length: 40 },
          { name: "password", display: "Code", type: "password", length: 40 },
        ],
        links: [{ display: "Forgot it?", href: "https://example.org/reset" }],
      };
    },
  };
}
