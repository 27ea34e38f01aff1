// Checks manifests against their published schemas: node validate.js <file>
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

// The packages that hold the schemas of other API groups than Kubernetes's own.
const PACKAGES = new Map([
  ["gateway.networking.k8s.io", "@kubernetes-models/gateway-api"],
  ["gateway.envoyproxy.io", "@kubernetes-models/envoy-gateway"],
  ["security.istio.io", "@kubernetes-models/istio"],
]);

// Custom resources whose schema is in none of them.
const CUSTOM = new Set(["postgresql.cnpg.io/v1/Cluster"]);

// The validators let unknown fields pass, so note which ones they never look at.
function watch(value, path, unread) {
  if (value === null || typeof value !== "object") return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) {
    unread.add(`${path}/${key}`);
    copy[key] = watch(child, `${path}/${key}`, unread);
  }
  return new Proxy(copy, {
    get(target, key) {
      unread.delete(`${path}/${String(key)}`);
      return target[key];
    },
  });
}

async function faultsOf(resource) {
  const source = PACKAGES.get(resource.apiVersion.split("/")[0]) ?? "kubernetes-models";
  const models = await import(`${source}/${resource.apiVersion}/${resource.kind}`);
  const unread = new Set();
  try {
    models[resource.kind].prototype.validate.call(watch(resource, "", unread));
  } catch (error) {
    return [error.message];
  }
  return [...unread].map((path) => `${path} is not a known field`);
}

for (const document of parseAllDocuments(readFileSync(process.argv[2], "utf8"))) {
  const resource = document.toJS();
  const name = `${resource.kind}/${resource.metadata.name}`;
  if (CUSTOM.has(`${resource.apiVersion}/${resource.kind}`)) {
    console.log(`${name}: not checked`);
    continue;
  }
  const faults = await faultsOf(resource);
  console.log(`${name}: ${faults.join("; ") || "valid"}`);
  if (faults.length > 0) process.exitCode = 1;
}
