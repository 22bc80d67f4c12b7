# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says how to get the networks.
version: 1
title: Network dismantling
networks:
  - ../gnna-data/data/networks/email.txt
  - ../gnna-data/data/networks/airline.txt
  - ../gnna-data/data/networks/condmat.txt
models: dismantling
budgets: [1%, 2%, 5%, 10%, 15%, 20%]
methods: [gnna, degree, betweenness, eigenvector, collective-influence]
