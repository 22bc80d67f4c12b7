# yaml-language-server: $schema=../docs/study.schema.json
# README.md in this folder says how to get the networks.
version: 1
title: Vaccination against deaths in an age-structured contact network
networks:
  - {
      name: contact,
      file: ../gnna-data/data/networks/contact.txt,
      nodes: ../gnna-data/data/networks/contact.nodes.csv,
    }
models:
  - { model: sird, beta: 0.1, mu: 0.5 }
budgets: [2%, 5%, 10%, 13%, 16%, 18%, 20%, 22%, 25%]
methods: [gnna, ifr, betweenness, degree]
simulate: true
