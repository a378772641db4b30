/** Compiles only if a value of the first type can stand where the second is expected. */
export type Fits<Given extends Expected, Expected> = Given;

/** A program reads values of a type and also makes them, so a new required field breaks it as a lost one does. */
export type Same<Today, Released> = [Today, Released] extends [Released, Today] ? HasFieldsOf<Today, Released> : false;
export type Holds<Claim extends true> = Claim;

/** An optional field that is gone would still fit. */
type HasFieldsOf<Today, Released> = 0 extends 1 & Today ? false : keyof Released extends keyof Today ? true : false;
