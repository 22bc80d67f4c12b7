# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says how to get the networks.
version: 1
title: Vaccination against SIS
networks:
  - ../gnna-data/data/networks/email.txt
  - ../gnna-data/data/networks/airline.txt
  - ../gnna-data/data/networks/condmat.txt
models:
  - { model: sis, beta: 0.1, mu: 0.5, networks: email }
  - { model: sis, beta: 0.2, mu: 0.5, networks: airline, surface: { weights: [w1.1, w2.2], budget: 10% } }
  - { model: sis, beta: 0.2, mu: 0.5, networks: condmat }
budgets: [2%, 5%, 10%, 15%, 20%]
methods: [gnna, degree, betweenness, eigenvector, collective-influence]
simulate: true
