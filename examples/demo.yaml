# yaml-language-server: $schema=../docs/study.schema.json
# The study of `npm start`. It needs: gnna generate contact --size 3000 --out town
version: 1
title: Whom to vaccinate in a synthetic town of 3,000
networks:
  - { name: town, file: town/network.txt, nodes: town/nodes.csv }
models:
  - { model: sird, beta: 0.1, mu: 0.5 }
budgets: [2%, 5%, 8%, 11%, 14%, 17%, 20%]
methods: [refined, ifr, degree, betweenness]
iterations: 300
trials: 4
effort: 0.2
simulate: { runs: 4096 }
surface: { weights: [w0.ifr, w2.2], span: 0.3, points: 21 }
