/** What the schemas of Kubernetes and KEDA find wrong with an object, and the keys that they do not know. */
export async function schemaFaults(object) {
  const library = object.apiVersion.startsWith("keda.sh/") ? "@kubernetes-models/keda" : "kubernetes-models";
  const { [object.kind]: Model } = await import(`${library}/${object.apiVersion}/${object.kind}`);
  const copy = structuredClone(object);
  const complaint = () => {
    try {
      new Model(copy).validate();
    } catch (error) {
      return error.message;
    }
  };

  // The schemas pass over unknown keys. So a key is unknown if it may hold a value of no JSON type at all.
  function unknownKeys(parent, path) {
    if (typeof parent !== "object" || parent === null) return [];
    return Object.entries(parent).flatMap(([key, value]) => {
      parent[key] = () => {};
      const isKnown = complaint() !== undefined;
      parent[key] = value;
      return isKnown ? unknownKeys(value, `${path}/${key}`) : [`${path}/${key} is unknown`];
    });
  }
  return complaint() ? [complaint()] : unknownKeys(copy, object.kind);
}
