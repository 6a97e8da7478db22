/** Options for a test that `npm test` leaves to `npm run test:long`. Browser tests take `{ tag: '@long' }` instead. */
export const LONG = { tags: ['long'] };

export const longIf = (isLong: boolean) => (isLong ? LONG : {});
