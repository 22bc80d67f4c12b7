apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: gnna

resources:
  - ../../base

components:
  - ../../components/keda
  - ../../components/nats-cluster
