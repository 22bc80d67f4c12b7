# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says how to get the networks.
version: 1
title: Vaccination against SIS when each node has its own rates
networks:
  - { file: ../gnna-data/data/networks/email.txt, drawRates: { beta: 0.1, mu: 0.5 } }
  - { file: ../gnna-data/data/networks/airline.txt, drawRates: { beta: 0.2, mu: 0.5 } }
  - { file: ../gnna-data/data/networks/condmat.txt, drawRates: { beta: 0.2, mu: 0.5 } }
models: sis
budgets: [2%, 5%, 10%, 15%, 20%]
methods: [gnna, degree, betweenness, eigenvector, collective-influence]
simulate: true
