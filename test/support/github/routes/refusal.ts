export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: object[],
  ) {
    super(message);
  }
}

export function refuse(status: number, message: string, errors?: object[]): never {
  throw new Refusal(status, message, errors);
}
export const found = <T>(thing: T) => thing ?? refuse(404, 'Not Found');
export const invalid = (message: string, code = 'custom') => refuse(422, 'Validation Failed', [{ code, message }]);
export const byId = (things, id) => found(things.find((thing) => thing.id === Number(id)));

export function checked(body: string) {
  if (body?.length > 65_536) invalid('Body is too long (maximum is 65536 characters)');
  return body;
}
