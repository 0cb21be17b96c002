// Checks documents against the types that Kubernetes, its operators and Grafana publish. Unknown keys are errors.
//
//   node .ci/check-schemas.mjs manifests < FILE.yaml
//   node .ci/check-schemas.mjs dashboard < FILE.json
//
// Prints one line for each document, and exits 1 if any is wrong.
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import { createGenerator } from "ts-json-schema-generator";
import { parseAllDocuments } from "yaml";

const ajv = new Ajv({ strict: false, allErrors: true });
const validators = new Map();

function schemaOf(module, type) {
  const path = fileURLToPath(new URL(`node_modules/${module}.d.ts`, import.meta.url));
  const tsconfig = fileURLToPath(new URL("tsconfig.json", import.meta.url));
  return createGenerator({ path, tsconfig, jsDoc: "none", skipTypeCheck: true, functions: "hide" }).createSchema(type);
}

function check(name, document, module, type, adjust = (schema) => schema) {
  if (!validators.has(module)) validators.set(module, ajv.compile(adjust(schemaOf(module, type))));
  const validate = validators.get(module);
  if (validate(document)) {
    console.log(`ok ${name}`);
    return;
  }
  process.exitCode = 1;
  for (const error of validate.errors) {
    console.log(`wrong ${name}: ${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`);
  }
}

async function checkManifest(manifest) {
  const { apiVersion, kind } = manifest;
  const operators = {
    "monitoring.coreos.com/v1": "@kubernetes-models/prometheus-operator",
    "keda.sh/v1alpha1": "@kubernetes-models/keda",
  };
  const module = `${operators[apiVersion] ?? "kubernetes-models"}/${apiVersion}/${kind}`;
  check(kind, manifest, module, `I${kind}`);

  // The types know the keys; the models also know the patterns and ranges of the values.
  const model = (await import(module))[kind];
  new model(manifest).validate();
}

function checkDashboard(dashboard) {
  const sdk = "@grafana/grafana-foundation-sdk/dist";
  // A dashboard's type leaves queries to each data source, so they are checked apart.
  check("dashboard", dashboard, `${sdk}/dashboard/types.gen`, "Dashboard", (schema) => {
    schema.definitions.Dataquery = { type: "object" };
    return schema;
  });
  for (const panel of dashboard.panels) {
    for (const target of panel.targets ?? []) check(panel.title, target, `${sdk}/prometheus/types.gen`, "Dataquery");
  }
}

const input = await text(process.stdin);
if (process.argv[2] === "dashboard") {
  checkDashboard(JSON.parse(input));
} else {
  for (const document of parseAllDocuments(input)) {
    if (document.errors.length > 0) throw document.errors[0];
    await checkManifest(document.toJS());
  }
}
