import { copyFileSync } from 'node:fs';

/** Puts the gazetteer and the notices of its sources beside a bundle that counts entities, which reads it from there. */
export function copyGazetteer(folder) {
  for (const name of ['gazetteer.generated.txt', 'gazetteer-notices.generated.txt'])
    copyFileSync(`shared/jobs/entities/${name}`, `${folder}/${name}`);
}
