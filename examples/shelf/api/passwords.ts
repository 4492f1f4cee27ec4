import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';

const keyOf = (password: string, salt: string, cost: number): Buffer => scryptSync(password, salt, 32, { cost });

export function hashPassword(password: string, cost: number): string {
  const salt = randomBytes(16).toString('hex');
  return [cost, salt, keyOf(password, salt, cost).toString('hex')].join(':');
}

export function passwordMatches(password: string, hash: string): boolean {
  const [cost, salt, key] = hash.split(':');
  return timingSafeEqual(keyOf(password, salt, Number(cost)), Buffer.from(key, 'hex'));
}
