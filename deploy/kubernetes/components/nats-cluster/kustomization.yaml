# Three NATS servers with a copy of every stream on each, so that any one of them may fail.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - network-policy.yaml

patches:
  - path: nats.yaml

configMapGenerator:
  - name: nats-config
    behavior: merge
    files:
      - cluster.conf
  - name: gnna-settings
    behavior: merge
    literals:
      - GNNA_REPLICAS=3
