const kept = new Map<unknown, object>();

/**
 * Keeps one object of a class alive. When a collection finds none, V8 forgets the class's shape, and throws away all
 * compiled code that relies on it. That befalls objects which live for one record or one split.
 */
export function keepShapeOf(instance: object): void {
  kept.set(instance.constructor, instance);
}
