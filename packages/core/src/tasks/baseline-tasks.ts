export const baselineTasks = {};
