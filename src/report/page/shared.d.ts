// What the type-checked scripts use of the other scripts. All scripts share one scope in the page.

interface Customer {
  id: string;
  name: string;
}

interface Visit {
  customer: Customer;
  route: { day: number };
}

type Child = Node | string | number | false | null | undefined | Child[];

declare const plan: { customers: Customer[]; exceptions: VisitException[]; frozenDays: number };

declare function el(spec: string, properties: Record<string, unknown> | null, ...children: Child[]): HTMLElement;
declare function table(spec: string, headers: Child[], rows: Child[]): HTMLElement;
declare function paged<Item>(items: Item[], pageSize: number): [Item[], HTMLElement | false];
declare function amount(value: number, digits?: number): string;
declare function fullDayName(day: number): string;
declare function customerLink(customer: Customer): HTMLElement;
declare function matchingCustomers(): Customer[];
