// Usage: node sdk.js <API URL> <user name or token> [password]. Adds a customer, then prints them all as JSON.
const sdk = require("APICreatorSDK");

async function main(url, key, password) {
  const customers = sdk.connect(url, key, password).endpoint("demo:customer");
  await customers.post({ name: `Added by the SDK ${password ? "user" : "token"}`, region: "SDK" });
  console.log(JSON.stringify(await customers.get()));
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
