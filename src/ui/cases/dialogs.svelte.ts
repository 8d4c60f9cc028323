export interface NamedCase {
  id: string;
  name: string;
}

export type CaseDialog =
  { kind: 'new' | 'export' | 'verify' | 'storage' } | { kind: 'rename' | 'delete'; target: NamedCase };

/** The dialog that `Notices` shows. It outlives the menu or list that asked for it. */
class Dialogs {
  shown = $state.raw<CaseDialog>();

  readonly close = (): void => {
    this.shown = undefined;
  };
}

export const dialogs = new Dialogs();
