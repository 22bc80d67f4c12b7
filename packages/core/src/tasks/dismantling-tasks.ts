export const dismantlingTasks = {};
