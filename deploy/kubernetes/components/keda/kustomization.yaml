# Scales the workers with the task queue, from zero. It needs KEDA 2.17 or later in the namespace keda.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - scaled-object.yaml
  - network-policy.yaml
