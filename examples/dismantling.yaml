# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says where to get the networks.
version: 1
title: Network dismantling
networks:
  - data/email.txt
  - { file: data/airline.txt, largestComponent: true }
  - { file: data/condmat.txt, largestComponent: true }
models: dismantling
budgets: [1%, 2%, 5%, 10%, 15%, 20%]
methods: [gnna, degree, betweenness, eigenvector, collective-influence]
