declare module 'dynalite' {
  export default function dynalite(options: { createTableMs: number }): import('node:http').Server;
}

declare module '@20minutes/s3rver' {
  export default class S3rver {
    constructor(options: object);
    run(): Promise<{ port: number }>;
    close(): Promise<void>;
  }
}
