// Checks the Kubernetes objects on standard input against their schemas, for missing fields and bad enum values.
// DeploymentTests checks the same objects for unknown fields and wrong types.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const objects = parseAllDocuments(readFileSync(0, "utf8")).map((document) => document.toJS());
if (objects.length === 0) {
  throw new Error("There are no manifests to check.");
}

for (const object of objects) {
  // kustomize folds long base64 values over lines, which Kubernetes accepts and the schema does not.
  for (const key of object.kind === "Secret" ? Object.keys(object.data) : []) {
    object.data[key] = object.data[key].replaceAll("\n", "");
  }

  const models = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
  try {
    new models[object.kind](object).validate();
  } catch (error) {
    console.error(`${object.kind} ${object.metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}

console.log(`Checked ${objects.length} Kubernetes objects against their schemas.`);
