export const wellWarnings = (_a: unknown, _b: unknown): string[] => [];
