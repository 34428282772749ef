export const LEVELS = ['error', 'warning', 'note', 'none']
