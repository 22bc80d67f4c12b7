apiVersion: v1
kind: Namespace
metadata:
  name: gnna
  labels:
    pod-security.kubernetes.io/enforce: restricted
