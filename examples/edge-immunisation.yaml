# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says how to get the networks.
version: 1
title: Cutting edges against SIS
networks:
  - ../gnna-data/data/networks/email.txt
  - ../gnna-data/data/networks/airline.txt
  - ../gnna-data/data/networks/condmat.txt
models:
  - { model: sis, target: edges, beta: 0.1, mu: 0.5, networks: email }
  - { model: sis, target: edges, beta: 0.2, mu: 0.5, networks: [airline, condmat] }
budgets: [5%, 10%, 20%, 30%, 40%]
methods: [gnna, betweenness, eigenvector]
simulate: true
