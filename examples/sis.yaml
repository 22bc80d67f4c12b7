# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says where to get the networks.
version: 1
title: Vaccination against SIS
networks:
  - data/email.txt
  - { file: data/airline.txt, largestComponent: true }
  - { file: data/condmat.txt, largestComponent: true }
models:
  - { model: sis, beta: 0.1, mu: 0.5, networks: email }
  - { model: sis, beta: 0.2, mu: 0.5, networks: airline, surface: { weights: [w1.1, w2.2], budget: 10% } }
  - { model: sis, beta: 0.2, mu: 0.5, networks: condmat }
budgets: [2%, 5%, 10%, 15%, 20%]
methods: [gnna, degree, betweenness, eigenvector, collective-influence]
simulate: true
