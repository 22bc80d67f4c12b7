# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says how to get the networks.
version: 1
title: Dismantling and SIS on the DBLP coauthorship network
networks: ../gnna-data/data/networks/dblp.txt.gz
models:
  - dismantling
  - { model: sis, beta: 0.1, mu: 0.5 }
budgets: [2%, 5%, 10%]
methods: [gnna, degree, betweenness, eigenvector, collective-influence]
# The paper keeps the best of 8 trials.
trials: 2
