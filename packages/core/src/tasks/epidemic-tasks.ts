export const epidemicTasks = {};
