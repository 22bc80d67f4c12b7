# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says where to get the networks.
version: 1
title: Cutting edges against SIS
networks:
  - data/email.txt
  - { file: data/airline.txt, largestComponent: true }
  - { file: data/condmat.txt, largestComponent: true }
models:
  - { model: sis, target: edges, beta: 0.1, mu: 0.5, networks: email }
  - { model: sis, target: edges, beta: 0.2, mu: 0.5, networks: [airline, condmat] }
budgets: [5%, 10%, 20%, 30%, 40%]
methods: [gnna, betweenness, eigenvector]
simulate: true
